"""The extension's own words, as phrases in two languages."""

CODE = "Código | Code"

# The kind of a formula: its mark, and what the mark means.
MARKS = {
    "proved": ("✓", "Demostrada con álgebra exacta | Proved by exact algebra"),
    "definition": ("def", "Definición | Definition"),
    "premise": ("prem", "Premisa: se acepta sin demostración | Premise: taken without proof"),
}
SEE_CODE = "Ver el código | See the code"
