// The look of a PDF. pdf.py puts the sizes, the language and `is-standard` before this, and the content after it.

#let grey = if is-standard { black } else { luma(85) }
#let gap = if is-standard { 1.2em } else { 0.95em }
#let small(body) = text(size: table-size, body)

#let annex(title, header, footer, body) = {
  set document(title: title)
  set page(
    paper: "a4",
    margin: (x: margin, top: 24mm, bottom: 24mm),
    header: context if counter(page).get().first() > 1 {
      text(size: 8.5pt, fill: grey, header)
    },
    footer: context text(size: 8.5pt, fill: grey, grid(
      columns: (1fr, auto), column-gutter: 1em, footer,
      if is-standard { counter(page).display() } else { counter(page).display("1 / 1", both: true) },
    )),
  )
  set text(font: "New Computer Modern", size: text-size, lang: language, hyphenate: false)
  show math.equation: set text(weight: 400)
  // The text font has them in the size of a subscript.
  show regex("[≤≥]"): set text(font: "New Computer Modern Math")
  set par(leading: 0.6em, spacing: gap)
  show raw: set text(size: 1.02em, fill: grey)
  show heading: set block(above: 1.7em, below: 0.85em)
  show heading: set text(size: text-size)
  show heading.where(level: 1): set text(size: if is-standard { 12pt } else { 14pt })
  show heading.where(level: 2): set text(size: 11.5pt)
  show outline.entry.where(level: 1): set block(above: 0.8em)
  body
}

#let front(title, subtitle) = {
  v(12mm)
  text(size: 12pt, fill: grey, subtitle)
  block(above: 0.9em, below: 1.1em, text(size: 21pt, weight: "bold", title))
  line(length: 100%, stroke: 0.8pt)
}

#let annex-title(name, status, title) = block(width: 100%, below: 2.4em, align(center, text(size: 14pt, {
  strong(name)
  linebreak()
  status
  v(0.6em)
  strong(title)
})))

#let items(..entries) = block(above: gap, below: gap, for (place, (level, label, body)) in entries.pos().enumerate() {
  block(
    spacing: if is-standard { 0.95em } else { 0.75em }, inset: (left: level * 7mm), sticky: place == 0 and entries.pos().len() > 1,
    grid(columns: (auto, 1fr), box(width: if label.clusters().len() > 3 { auto } else { 7mm }, label + h(0.4em)), body),
  )
})

#let clause(level, number, listed, title) = heading(
  level: level,
  outlined: listed,
  bookmarked: true,
  numbering: if number != "" { (..) => number + h(0.5em) },
  title,
)

#let facts(..cells) = block(above: 1.2em, below: 1.2em, grid(
  columns: (28mm, 1fr), row-gutter: 0.8em, column-gutter: 1em, ..cells,
))

#let note(label, leads-on, body) = if is-standard {
  block(sticky: leads-on, small(par(label + h(1.5em) + body)))
} else {
  let shown = text(size: 7.5pt, fill: grey, top-edge: 6.1pt, upper(label))
  // Some German and French labels are wider than the usual column.
  block(above: 0.75em, below: 0.75em, sticky: leads-on, small(context grid(
    columns: (calc.max(21mm, measure(shown).width + 2mm), 1fr), shown, body,
  )))
}

#let equation(number, leads-on, body) = block(above: 1.1em, below: 1.1em, breakable: false, sticky: leads-on, {
  show math.equation: set align(left)
  // Widths were only estimated, so what is still too large shrinks rather than leaves the page.
  let fitted = layout(room => {
    let size = measure(body)
    let factor = calc.min(1, room.width / calc.max(size.width, 1pt), 215mm / calc.max(size.height, 1pt))
    if factor < 1 { scale(factor * 100%, reflow: true, box(width: room.width / factor, body)) } else { body }
  })
  grid(columns: (7mm, 1fr, auto), align: (left, left + horizon, right + horizon), [], fitted, pad(left: 3mm, number))
})

#let legend(is-short, leads-on, ..cells) = {
  block(sticky: true, below: 0.7em, where-word)
  block(breakable: not is-short, sticky: is-short and leads-on, inset: (left: 7mm, bottom: 0.25em), grid(
    columns: (auto, 1fr), column-gutter: 1.3em, row-gutter: 0.7em, ..cells,
  ))
}

#let caption(body) = align(center, text(size: 10pt, weight: "bold", body))

#let table-start = state("table-start", 0)

// On a later page, the head of a table comes below its name and "(continued)".
#let continued(name, columns) = table.cell(colspan: columns, stroke: none, fill: none, inset: 0pt, context {
  if name != "" and here().page() > table-start.get() {
    block(width: 100%, inset: (bottom: 0.7em), align(center, text(size: 10pt, strong(name) + " " + emph(continued-word))))
  }
})

#let data(title, name, is-short, tall-rows, widths, aligns, head, ..cells) = block(
  above: 1.3em, below: 1.3em, width: 100%, breakable: not is-short,
  {
    if title != none { block(sticky: true, width: 100%, below: 0.7em, context table-start.update(here().page()) + caption(title)) }
    let cells = cells.pos().enumerate().map(((place, cell)) => table.cell(
      breakable: calc.quo(place, widths.len()) + 1 in tall-rows, cell,
    ))
    align(center, small(table(
      columns: widths,
      align: (x, y) => if y == 1 and is-standard { center + horizon } else { aligns.at(x) },
      inset: (x: 0.55em, y: 0.5em),
      stroke: 0.4pt + if is-standard { black } else { luma(120) },
      fill: (_, y) => if y == 1 and not is-standard { luma(236) },
      table.header(continued(name, widths.len()), ..head.map(strong)),
      ..cells,
    )))
  },
)

#let picture(title, width, alt, svg) = block(above: 1.4em, below: 1.4em, width: 100%, breakable: false, {
  align(center, image(bytes(svg), format: "svg", width: width, alt: alt))
  caption(title)
})
