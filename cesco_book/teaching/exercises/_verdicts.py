"""All that `check` can say, in both languages. No message gives a solution away."""

from dataclasses import dataclass

from cesco_book._bilingual import Pair, languages, pick
from cesco_book.teaching import page

_RIGHT: dict[str, Pair] = {
    "right": ("Correcto.", "Correct."),
    "agrees": (
        "Correcto: coincide en todos los puntos ensayados, aunque no lo demostré en esta forma.",
        "Correct: it agrees at every point tried, though I did not prove it in this form.",
    ),
}
_WRONG: dict[str, Pair] = {
    "wrong": (
        "Todavía no. Revisa los pasos o abre la pista.",
        "Not yet. Go over your steps, or open the hint.",
    ),
    "sign": ("Casi: revisa el signo.", "Nearly: check the sign."),
    "factor": (
        "Parece sobrar o faltar un factor constante.",
        "It seems to be off by a constant factor.",
    ),
    "degrees": (
        "Parece que usaste grados donde van radianes.",
        "You seem to have used degrees for radians.",
    ),
    "radians": (
        "Parece que usaste radianes donde van grados.",
        "You seem to have used radians for degrees.",
    ),
    "angle unit": (
        "Revisa la unidad del ángulo: ¿radianes, grados o segundos de arco?",
        "Check the unit of angle: radians, degrees or arcseconds?",
    ),
    "time unit": (
        "Revisa la unidad de tiempo: ¿segundos, días, años o siglos?",
        "Check the unit of time: seconds, days, years or centuries?",
    ),
    "power of ten": (
        "Parece sobrar o faltar una potencia de diez: revisa las unidades.",
        "It seems to be off by a power of ten: check the units.",
    ),
    "perihelion": (
        "Parece que confundiste ω, que se mide desde el nodo, con ϖ = Ω + ω.",
        "You seem to have mixed up ω, which is measured from the node, and ϖ = Ω + ω.",
    ),
    "quadrant": (
        "Revisa el cuadrante: el seno o la tangente no bastan para fijar un ángulo.",
        "Check the quadrant: a sine or a tangent alone does not fix an angle.",
    ),
    "near": (
        "Cerca, pero fuera de la tolerancia: conserva más cifras o revisa las aproximaciones.",
        "Close, but outside the tolerance: keep more digits, or look at what you approximated.",
    ),
    "order": (
        "Los valores son correctos, pero están en otro orden.",
        "The values are right, but in another order.",
    ),
    "partly": (
        "Todavía no: revisa los valores en estas posiciones, contando desde 1: {}.",
        "Not yet: check the values in these places, counting from 1: {}.",
    ),
}
_NOT_JUDGED: dict[str, Pair] = {
    "no key": (
        "No conozco el ejercicio {}: ejecuta antes las celdas anteriores, también las plegadas.",
        "I do not know exercise {}: first run the cells above, the folded ones too.",
    ),
    "blank": (
        "Escribe tu respuesta en lugar de los puntos suspensivos y vuelve a ejecutar la celda.",
        "Write your answer in place of the dots, and run the cell again.",
    ),
    "not a number": (
        "Se espera un solo número real, sin unidades y con punto decimal, como 1.5.",
        "One real number is expected, with no units and with a decimal point, such as 1.5.",
    ),
    "not a list": (
        "Se espera una lista de {} números reales, entre corchetes y con punto decimal.",
        "A list of {} real numbers is expected, in square brackets and with decimal points.",
    ),
    "not a formula": (
        'Se espera una fórmula: texto entre comillas, como "a*(1 + e)", o una expresión de SymPy.',
        'A formula is expected: text in quotes, such as "a*(1 + e)", or a SymPy expression.',
    ),
    "not finite": (
        "Tu respuesta es NaN o infinita: busca una división por cero o la raíz de un negativo.",
        "Your answer is NaN or infinite: look for a division by zero or the root of a negative.",
    ),
    "too large": (
        "Tu respuesta es demasiado grande para comprobarla: simplifícala y revisa los exponentes.",
        "Your answer is too large to check: simplify it, and look at its exponents.",
    ),
    "unreadable": (
        "No puedo leer la fórmula. Revisa los paréntesis; escribe cos(x), x^2, a*b y 0.5.",
        "I cannot read the formula. Check the brackets; write cos(x), x^2, a*b and 0.5.",
    ),
    "equation": (
        "Escribe solo el segundo miembro, sin el signo igual.",
        "Write only the right-hand side, with no equals sign.",
    ),
    "ambiguous": (
        "No se sabe dónde termina un denominador: escribe x/(a*b) o bien x/a*b.",
        "It is not clear where a denominator ends: write x/(a*b) or else x/a*b.",
    ),
    "unknown name": (
        "No conozco «{}». Si es un producto, separa los factores con *.",
        "I do not know “{}”. If it is a product, put * between the factors.",
    ),
    "operator": (
        "Efectúa la operación: la respuesta no puede contener «{}».",
        "Carry the operation out: the answer may not contain “{}”.",
    ),
    "symbols": (
        "La respuesta no puede contener «{}»: usa solo {}, con * entre los factores.",
        "The answer may not contain “{}”: use only {}, with * between factors.",
    ),
    "vector": (
        "Revisa qué es vector y qué es escalar.",
        "Check what is a vector and what is a scalar.",
    ),
}
_MESSAGES = _RIGHT | _WRONG | _NOT_JUDGED


@dataclass(frozen=True, repr=False)
class Verdict:
    """What `check` found. It is true only for a right answer, and shows itself in a notebook.

    `reason` is a short label such as "right", "sign" or "blank"; `es` and `en` are the message.
    """

    reason: str
    es: str
    en: str

    def __bool__(self) -> bool:
        return self.reason in _RIGHT

    def __repr__(self) -> str:
        return "\n".join(f"{self._mark} {pick((self.es, self.en), lang)}" for lang in languages())

    def _ipython_display_(self) -> None:
        # An author's word on a mistake is Markdown; any other message may quote the student.
        es, en = (t if self.reason == "mistake" else page.escape(t) for t in (self.es, self.en))
        page.say(es=f"**{self._mark}** {es}", en=f"**{self._mark}** {en}")

    @property
    def _mark(self) -> str:
        return "✓" if self else "✎" if self.reason in _NOT_JUDGED else "✗"


def verdict(reason: str, *details: object) -> Verdict:
    es, en = (message.format(*details) for message in _MESSAGES[reason])
    return Verdict(reason, es, en)


class Unusable(ValueError):
    """An answer cannot be judged. The arguments are those of `verdict`."""

    def __init__(self, reason: str, *details: object) -> None:
        self.verdict = verdict(reason, *details)
        super().__init__(self.verdict.en)
