"""Puts together what the trail and the trial edits say of where a slip is."""

from collections.abc import Callable, Iterable, Sequence

from clingo.ast import ASTType

from mapfviz.debugging.explain.explanation import Hint, Pointer
from mapfviz.debugging.explain.trail import suspect
from mapfviz.debugging.suspects.repairs import Workshop
from mapfviz.debugging.suspects.slips import RuleText
from mapfviz.debugging.suspects.usual_rules import definitions, usual_rules
from mapfviz.solver.asp.syntax import spelled
from mapfviz.solver.interface.outline import Rule
from mapfviz.solver.interface.user_program import UserProgram

_MOST_SUSPECTS = 3
_MOST_REPAIRS = 2
_RULES_AFTER_A_REPAIR = 12
_IDLE = (ASTType.Minimize, ASTType.Heuristic)


def ranked(user: UserProgram, workshop: Workshop, trail: Pointer, report: Callable[[str], None]) -> Pointer:
    """The rules that a small edit repairs; or else those that the trail leads to."""
    rules = _likeliest_first(user, trail)
    repairs = _repairs(user, workshop, rules, RuleText.changes, report)
    repairs = repairs or _repairs(user, workshop, rules, RuleText.wider_changes, report)
    if not repairs:
        return trail._replace(suspects=trail.suspects[:_MOST_SUSPECTS], hint=workshop.addition(usual_rules(user)))
    reasons = {each[:2]: each.reason for each in trail.suspects}
    suspects = []
    for rule, hint in repairs:
        change = f"{'A small change to' if hint.after else 'Removing'} {user.excerpt(rule.statement).place}"
        suspects.append(suspect(user, rule.statement, reasons.get(hint[:2], f"{change} makes the search agree.")))
    is_on_trail = bool(trail.suspects) and trail.suspects[0][:2] in [each[:2] for each in suspects]
    told = [trail.text if is_on_trail else trail.lead]
    told += [each.reason for each in suspects if each.reason not in told[0]]
    return Pointer(" ".join(told).strip(), tuple(suspects), repairs[0][1], trail.lead)


def _likeliest_first(user: UserProgram, trail: Pointer) -> list[Rule]:
    """Those on the trail, then those that feed them. Without a trail to a line, the constraints come first."""
    places = [each[:2] for each in trail.suspects]
    rules = [rule for rule in user.feed.rules if rule.statement.ast_type not in _IDLE]
    spots = {rule: suspect(user, rule.statement, "")[:2] for rule in rules}
    on_trail = sorted((rule for rule in rules if spots[rule] in places), key=lambda rule: places.index(spots[rule]))
    read = {predicate for rule in on_trail for predicate in rule.reads}
    others = sorted(rules, key=lambda rule: (rule.heads.isdisjoint(read), bool(rule.heads)))
    return list(dict.fromkeys([*on_trail, *others]))


def _repairs(
    user: UserProgram,
    workshop: Workshop,
    rules: Sequence[Rule],
    edits: Callable[[RuleText], Iterable[str]],
    report: Callable[[str], None],
) -> list[tuple[Rule, Hint]]:
    found: list[tuple[Rule, Hint]] = []
    for index, rule in enumerate(rules):
        if len(found) == _MOST_REPAIRS or (found and index >= _RULES_AFTER_A_REPAIR):
            break
        report(f"Trying small edits of {user.excerpt(rule.statement).place}.")
        if hint := workshop.repair(rule, edits):
            found.append((rule, hint))
    return found


def slip_behind_gaps(user: UserProgram, workshop: Workshop, trail: Callable[[], Pointer]) -> Pointer | None:
    """What seems a missing input or a doubtful reading is a slip if one small edit is proved to close the gap."""
    gaps, missing = user.interface.gaps, user.needs.predicates
    if len(gaps) != 1:
        return None
    (gap,) = gaps
    if gap.kind == "reading":
        pointer = ranked(user, workshop, trail(), lambda line: None)
        return pointer if pointer.hint else None
    unread = [rule for rule in user.feed.rules if missing and not rule.heads <= user.outline.readers.keys()]
    for rule in (*missing.values(), *user.needs.constants.values(), *unread):
        if hint := workshop.repair(rule, RuleText.renamings):
            return Pointer(gap.text, (suspect(user, rule.statement, gap.text),), hint)
    for predicate, reader in missing.items():
        if hint := workshop.addition(definitions(user, predicate)):
            place = user.excerpt(reader.statement).place
            text = f"A rule is missing: {place} reads {spelled(predicate)}, and no rule derives it."
            return Pointer(text, (suspect(user, reader.statement, text),), hint)
    return None
