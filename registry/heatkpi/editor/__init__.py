"""Help for someone who types a formula file. The workbench and the language server both use it.

Lines and columns count from 0 in arguments, and a column counts Unicode characters.
A `Place` in an answer counts from 1, as everywhere else.
"""
