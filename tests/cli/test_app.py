import argparse
import tomllib

import pytest

from mapfviz.cli import app
from mapfviz.cli.main import main
from mapfviz.resources import PACKAGE


def test_files_and_streamlit_options_may_come_in_any_order():
    parser = argparse.ArgumentParser()
    app.add_arguments(parser)
    arguments = app.parse(parser, ["a.map", "--server.port", "8600", "a.scen", "--theme.base=dark"])
    assert arguments.files == ["a.map", "a.scen"]
    assert arguments.streamlit_options == ["--server.port=8600", "--theme.base=dark"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["slove", "a.lp", "--json"], "Did you mean `mapfviz solve`?"),
        (["xyzzy"], "The commands are app, solve"),
        (["a.lp", "solve"], "The command comes first"),
        (["missing.lp"], "missing.lp: The file cannot be read"),
        (["--port", "1"], "no option --port"),
        (["--server.port"], "needs a value"),
    ],
)
def test_mistakes_are_explained_before_a_server_starts(words, message, capsys):
    assert main(words) == 2
    assert message in capsys.readouterr().err


def test_the_config_keeps_the_app_private():
    config = tomllib.loads((PACKAGE.parent / ".streamlit" / "config.toml").read_text())
    assert config["server"]["address"] == config["browser"]["serverAddress"] == "127.0.0.1"
    assert not config["browser"]["gatherUsageStats"]
    assert not config["server"]["showEmailPrompt"]
