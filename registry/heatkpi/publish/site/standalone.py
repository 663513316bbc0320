"""A document as one HTML file, which needs no other and runs no script."""

from markupsafe import Markup

from heatkpi.publish.documents.blocks import Document, all_anchors
from heatkpi.publish.site.frame import document_style, render
from heatkpi.publish.site.markup import Printer


def standalone_page(document: Document) -> str:
    addresses = {anchor: f"#{anchor}" for anchor in all_anchors(document)}
    style = Markup(document_style())
    return render("standalone", document=document, printer=Printer(addresses.get), style=style)
