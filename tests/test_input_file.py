import gzip

import pytest

from tests.formats.examples import FACTS, INSTANCES, MAP, PLANS, SCENARIO, TEE, TEE_PLAN, YAML, essence, opened, refusal

SAVED = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "blank lines": lambda text: "\n\n" + text.replace("\n", "\n\n"),
    "trailing spaces": lambda text: text.replace("\n", "  \n"),
    "spaces for tabs": lambda text: text.replace("\t", "   "),
    "copied from Markdown": lambda text: f"```text\n{text}\n```\n",
    "no last newline": lambda text: text.rstrip(),
}


@pytest.mark.parametrize("way", SAVED)
def test_files_as_people_save_them_read_as_clean_ones(way):
    for texts in INSTANCES.values():
        assert essence(opened(*map(SAVED[way], texts)).problem) == essence(TEE)
    for kind, text in PLANS.items():
        assert opened(SAVED[way](text), onto=TEE).solutions[0].plan == TEE_PLAN, kind


@pytest.mark.parametrize("case", [str.upper, str.lower, str.title])
def test_letter_case_does_not_matter_outside_logic_programs(case):
    assert opened(case(MAP.replace("@", "T")), case(SCENARIO)).problem == TEE
    assert opened(case(YAML.replace("!!python/tuple", ""))).problem == TEE
    for kind in ("cbs", "lacam result", "yaml"):
        assert opened(case(PLANS[kind]), onto=TEE).solutions[0].plan == TEE_PLAN


def test_a_windows_code_page_is_read_and_named():
    result = opened('% Größe\nvertex("Köln").'.encode("cp1252"))
    assert result.problem.vertices == ('"Köln"',)
    assert "Windows-1252" in result.notes[0]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (gzip.compress(FACTS.encode()), "compressed archive"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(1, 200)), "not a text file"),
        (FACTS.encode("utf-16")[:-1], "UTF-16 text but is damaged"),
    ],
)
def test_what_is_not_text_is_refused(data, cause):
    assert cause in refusal(data)
