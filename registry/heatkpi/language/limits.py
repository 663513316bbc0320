"""The size limits of a formula file. docs/writing/language.md lists them for authors."""

FILE_BYTES = 4_000_000
# Reading takes time by the node, so this keeps a refusal within a second.
YAML_NODES = 150_000
YAML_DEPTH = 32
ALIAS_CHARACTERS = 500_000
NAME_CHARACTERS = 100
EXPRESSION_CHARACTERS = 20_000
EXPRESSION_DEPTH = 64
FUNCTIONS = 1000
# The names, numbers and operations that calls of a method's own functions put into one formula.
EXPANDED_PARTS = 10_000
NESTED_INSTANCES = 8
NUMBER_CHARACTERS = 64
EXPONENT = 1000
UNIT_CHARACTERS = 100
UNIT_EXPONENT = 24
OWN_UNITS = 100
AXES = 24
AXIS_LENGTH = 1_000_000
BOUNDARIES = 100
VARIANTS = 200
CLAUSES = 2000
# Word has five levels of headings below the title of an annex.
NESTED_CLAUSES = 5
SOURCE_NUMBER_CHARACTERS = 20
# Counted after what is written once for several boundaries or flows has been spelt out.
METHOD_QUANTITIES = 50_000
METHOD_CHARACTERS = 1_000_000
# What the shortest formula or table entry counts for.
LEAST_CHARACTERS = 10
AXIS_PLACES = 10_000_000
NESTED_VARIANTS = 3
STEPS = 200_000
FAULTS = 200
