import shutil
import subprocess

import pytest

from cesco_book.tools.site import pdf


def test_without_latex_it_says_what_to_install(book, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(SystemExit, match=r"(?s)lacks latexmk, xelatex.*apt-get install.*xetex"):
        pdf.main([str(book)])


def test_a_folder_that_is_no_book_is_refused(tmp_path, capsys):
    with pytest.raises(SystemExit):
        pdf.main([str(tmp_path)])
    assert "has no _config.yml" in capsys.readouterr().err


def test_lost_characters_and_lines_in_the_margin_are_flaws():
    lost = "Missing character: There is no ☄ (U+2604) in font cmmi10!"
    wide = r"Overfull \hbox (40.5pt too wide) in paragraph at lines 7--8"
    slight = r"Overfull \hbox (0.4pt too wide) in paragraph at lines 9--9"
    assert pdf._flaws("\n".join([lost, slight, wide])) == [lost, wide]


def test_the_spanish_edition(book, run_python):
    if pdf._missing_latex() or not shutil.which("pdftotext"):
        pytest.skip("needs LaTeX and pdftotext")
    # The sample has an over-wide formula and table, so success means that they were made to fit.
    build = run_python("-m", "cesco_book.tools.site.pdf", book, "--lang", "es")
    assert build.returncode == 0, build.stdout
    command = ["pdftotext", "-enc", "UTF-8", book / "_build" / "pdf" / "cesco-es.pdf", "-"]
    text = subprocess.run(command, capture_output=True, check=True, encoding="utf-8").stdout
    printed = ("Índice", "I. Primera parte", "Los pasos que faltan", "Último paso", "(II)", "43″")
    assert [part for part in (*printed, "ϖ″≈", "built for latex") if part not in text] == []
    left_out = ("First", "ellipse", "Hint", "bodies", "formula(", "folded away", "answer key")
    assert [part for part in left_out if part in text] == []
