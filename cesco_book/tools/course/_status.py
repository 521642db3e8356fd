"""The words of the status column of grades.csv, and what each means."""

from cesco_book._bilingual import half

from ._limits import MB, NOTEBOOK_BYTES

_SIZE = f"{NOTEBOOK_BYTES // MB} MB"
# These are doubts and advice, which a student's page leaves out.
FOR_THE_TEACHER = {
    "from-model": "Se parece mucho a la solución publicada (no resta), en | "
    "Very like the published solution (nothing is taken off), in",
    "answer-in-doubt": "La respuesta escrita no está en su sitio: búscala en el resto de la "
    "entrega, o pon 0 | "
    "The written answer is not in its place: look for it in the rest, or give 0",
    "order-unknown": "No se sabe qué versión es la última; mira la otra | "
    "It cannot be told which version is the latest; see the other",
    "name-differs": "Comprueba de quién es; en la descarga el nombre era | "
    "Check whose it is; in the export the name was",
    "namesake": "Se llama igual que otra persona, pero tiene otro número | "
    "Has the name of someone else, and another number",
    "in-doubt": "No se ha corregido una entrega que puede ser suya; revisa lms_id en roster.csv | "
    "Work that may be theirs was not graded; see to lms_id in roster.csv",
    "reassigned": "Esta entrega es de otra persona según roster.csv, y no se exporta | "
    "By roster.csv this work is someone else's, and is not exported",
    "group": "Parece un grupo; anota a sus miembros en la columna group de roster.csv | "
    "This looks like a group; give its members in the column group of roster.csv",
    "other-work": "Esta fila tenía la entrega de otra persona; se retiró lo que le pusiste | "
    "This row held someone else's work; what you gave to it was withdrawn",
    "group-differs": "roster.csv da ahora otro grupo; si vale para esta tarea, pasa de nuevo la "
    "descarga con --force | roster.csv now gives another group; if that holds for this "
    "assignment, give the export again with --force",
    "marks-differ": "La nota escrita o el comentario no son los mismos en todo el grupo | "
    "The written mark or the comment is not the same for the whole group",
    "out-of-range": "El total es negativo o supera el máximo | "
    "The total is negative, or above the maximum",
    "see-row": "Es la misma entrega que la de la fila | It is the same work as in the row",
    "unidentified": "Nada a su nombre, pero hay entregas anónimas o de grupo sin asignar | "
    "Nothing under this name, but some anonymous or group work has no student yet",
}
MEANINGS = {
    "timeout": "Una celda agotó su tiempo | A cell ran out of time",
    "not-finished": "El cuaderno agotó su tiempo en | The notebook ran out of time at",
    "memory": "Una celda superó el límite de memoria | A cell went past the memory limit",
    "kernel-died": "El núcleo de Python se cerró de golpe | The Python kernel died",
    "output-cut": "Se recortó una salida muy larga | A very long output was cut",
    "empty": "El archivo está vacío | The file is empty",
    "unreadable": "El archivo no es un cuaderno válido (está dañado) | "
    "The file is not a valid notebook (broken JSON)",
    "too-large": f"El archivo pasa de {_SIZE} | The file is larger than {_SIZE}",
    "error": "No se pudo corregir | It could not be graded",
    "tests-restored": "Se restauraron celdas de solo lectura borradas o editadas | "
    "Deleted or edited fixed cells were restored",
    "from-source": "Contiene pruebas ocultas: procede de la versión del docente | "
    "It holds hidden tests, so it comes from the teacher's version",
    "answers-missing": "Faltan celdas de respuesta | Answer cells are missing",
    "identifier": "Se usó el identificador de la entrega; el cuaderno decía | "
    "The submission's identifier was used; the notebook said",
    "resubmitted": "Nueva versión; se conservan las notas puestas a mano | "
    "New version; marks entered by hand are kept",
    "late": "Entrega fuera de plazo | Handed in late",
    "bad-timestamp": "timestamp.txt no contiene una fecha | timestamp.txt holds no date",
    "penalty": "Descuento por retraso | Penalty for lateness",
    "several": "Hay varios cuadernos distintos; no se eligió ninguno | "
    "There are several different notebooks; none was chosen",
    "not-a-notebook": "Se entregó algo que no es un cuaderno (.ipynb) | "
    "What was handed in is not a notebook (.ipynb)",
    "missing": "Sin entrega | Nothing handed in",
    "to-mark": "Falta corregir la respuesta escrita | The written answer is still to be marked",
    **FOR_THE_TEACHER,
}
# A different limit, or simply another try, may change these.
RETRIED = {"timeout", "not-finished", "memory", "kernel-died"}


def explain(notes: dict[str, str], language: str) -> list[str]:
    return [
        half(MEANINGS[word], language) + (f": {detail}" if detail else "")
        for word, detail in notes.items()
    ]
