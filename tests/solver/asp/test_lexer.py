import pytest

from mapfviz.solver.asp.lexer import code_of, printed_atoms, substituted


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("a. %* b %* c *% d *% e.", "a.e."),
        ("%* % *%\na. *% b.", "b."),
        ('a("%*"). b. % "', "a().b."),
        ('a("\\"%"). b.', "a().b."),
        ("a. %* never closed\nb.", "a."),
    ],
)
def test_code_keeps_its_places_without_comments_and_strings(text, code):
    assert "".join(code_of(text).split()) == code
    assert list(map(len, code_of(text).split("\n"))) == list(map(len, text.split("\n")))


def test_strings_are_neither_substituted_nor_split():
    assert substituted('f(X,"X\\"X",X1)', {"X": "1"}) == 'f(1,"X\\"X",X1)'
    assert printed_atoms('a("x y") b("\\" ") c') == ['a("x y")', 'b("\\" ")', "c"]
