# Findings of `heatkpi check` that stand, and why.
method: ahri550590

accept:
  - type: unused
    quantities: [T_chilled]
    reason: It tells how to run the tests, and enters no rating.
  - type: jump
    quantities: [CD_B, CD_C, CD_D]
    variant: band_2
    reason: Within the band no loss from cycling counts, and beyond it all of it does.
