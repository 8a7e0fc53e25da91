from mapfviz.formats.common.tables import csv_rows, csv_text


def test_text_that_looks_like_a_formula_is_marked_as_text():
    assert csv_text([["=1+1", " @x", "-a", "+b", -3, None, "(0,1)"]]) == "'=1+1,' @x,'-a,'+b,-3,,\"(0,1)\"\r\n"


def test_cells_read_back_as_they_were():
    rows = [["=1+1", "'quoted", 'a"b', "two\nlines", "\tx"]]
    assert csv_rows(csv_text(rows)) == rows
