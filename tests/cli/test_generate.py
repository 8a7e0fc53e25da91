import pytest

from mapfviz.cli.main import main
from mapfviz.experiments.generator import Recipe, generate
from tests.formats.commands import mapfviz
from tests.formats.examples import opened, opened_at


def test_the_options_make_the_recipe(tmp_path):
    options = "room --size 12x9 --agents 4 --seed 7 --room-size 3 --max-duration 5"
    expected = generate(Recipe("room", 12, 9, 4, 7, room_size=3, max_duration=5))
    assert opened(mapfviz(tmp_path, "generate", *options.split()).out).problem == expected


def test_the_extension_chooses_the_format(tmp_path):
    mapfviz(tmp_path, "generate", "maze", "--size", "7", "-o", "maze.map")
    assert opened_at(tmp_path / "maze.scen").problem.edges == generate(Recipe("maze", 7, 7)).edges


def test_too_many_agents_are_bad_input(tmp_path):
    assert mapfviz(tmp_path, "generate", "empty", "--size", "2", "--agents", "5").status == 2


def test_there_is_a_default_for_everything(tmp_path):
    assert opened(mapfviz(tmp_path, "generate").out).problem == generate(Recipe())


@pytest.mark.parametrize("command", ["generate", "bench", "check", "convert"])
def test_help_is_printed(command, capsys):
    with pytest.raises(SystemExit, match="0"):
        main([command, "--help"])
    assert f"usage: mapfviz {command}" in capsys.readouterr().out
