import os
import subprocess
import sys

import pytest


@pytest.mark.parametrize("code_page", ["cp1252", "cp437", "ascii"])
def test_output_in_a_legacy_code_page_is_respelled(tmp_path, code_page):
    (tmp_path / "line.lp").write_text('edge(1,2;3,4;4,3). start("机",1). goal("机",2).', encoding="utf-8")
    (tmp_path / "my.lp").write_text("move(A,U,V) :- agent(A), edge(U,V).")
    command = [sys.executable, "-m", "mapfviz", "solve", "line.lp", "--encoding", "my.lp"]
    ran = subprocess.run(command, cwd=tmp_path, env=os.environ | {"PYTHONIOENCODING": code_page}, capture_output=True)
    assert (ran.returncode, b"Traceback" in ran.stderr) == (1, False)
    assert b"4 -> 3 -> 4" in ran.stdout
    assert b"\\u673a" in ran.stdout
