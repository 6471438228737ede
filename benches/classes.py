"""Seeded classes for the benchmarks. Within an exercise no two answers have the same text, so none comes from a cache."""
import json
import random
import re
import shutil
from collections.abc import Callable
from pathlib import Path
from typing import Any

# The type, the kind of reference, the reference, a maker of answers, and its argument.
Exercise = tuple[str, str, str, Callable[[random.Random, Any], str], Any]

EXPRESSIONS = [
    "(a|b)*abb", "(b|ab*a)*", "(a|b)*aba(a|b)*", "b*(abb*)*a?", "((a|b)(a|b)(a|b))*", "(a|b)*a(a|b)(a|b)",
    "a(a|b)*a|b(a|b)*b|a|b", "(aa|bb|(ab|ba)(aa|bb)*(ab|ba))*", "b*ab*ab*(ab*)?", "a*(b|bb)(aa*(b|bb))*a*",
]
# Each group has one language; its first grammar is the reference.
GRAMMARS = [
    ["S -> aSbS | ε", "S -> SS | aSb | ε", "S -> SaSb | ε"],
    ["S -> aSb | Sb | ε", "S -> AB\nA -> aAb | ε\nB -> bB | ε"],
    ["S -> aSbS | bSaS | ε", "S -> SS | aSb | bSa | ε"],
    ["S -> aSa | bSb | a | b | ε", "S -> aA | bB | ε\nA -> Sa | ε\nB -> Sb | ε"],
]
PDA = "start: p\nstack: Z\nfinal: f\n" + "".join(
    f"δ({move}\n" for move in ["p, a, Z) = (p, AZ)", "p, a, A) = (p, AA)", "p, b, A) = (q, ε)", "q, b, A) = (q, ε)", "q, ε, Z) = (f, Z)"]
)


def equivalent(rng: random.Random, expression: str) -> str:
    """Rewrites one letter or union without changing the language."""
    letter = rng.choice([m for m in re.finditer("[ab]", expression)])
    x = letter.group()
    options = [expression[: letter.start()] + new + expression[letter.end() :] for new in (f"({x})", f"({x}|{x})")]
    swaps = [("(a|b)*", "(a*b*)*"), ("(a|b)*", "(b|a)*"), ("(a|b)", "(b|a)"), ("a*", "(aa*)?"), ("b*", "(b|bb)*")]
    options += [expression.replace(old, new, 1) for old, new in swaps if old in expression]
    return rng.choice(options)


def slip(rng: random.Random, text: str, pattern: str, choices: list[str]) -> str:
    place = rng.choice(list(re.finditer(pattern, text)))
    return text[: place.start()] + rng.choice(choices) + text[place.end() :]


def expression_answer(rng: random.Random, reference: str) -> str:
    answer = reference
    for _ in range(rng.randint(1, 4)):
        answer = equivalent(rng, answer)
    return slip(rng, answer, r"[ab](?![*?])", ["a", "b", "ab", "a*", "b*"]) if rng.random() < 0.55 else answer


def grammar_answer(rng: random.Random, group: list[str]) -> str:
    answer = rng.choice(group)
    if rng.random() < 0.4:
        answer = slip(rng, answer, "[ab]", ["a", "b", "ab", "aS", "Sb"])
    names = dict(zip("SAB", rng.sample("ABCDFGHJKLMNPQRTUVWXYZ", 3)))
    return "".join(names.get(c, c) for c in answer) + f"\n// {rng.randrange(10**6)}"


def automaton_answer(rng: random.Random, modulus: int) -> str:
    moves = {(state, x): (state + (x == "a")) % modulus for state in range(modulus) for x in "ab"}
    for _ in range(rng.choice([0, 0, 0, 1, 1, 2])):
        moves[rng.choice(list(moves))] = rng.randrange(modulus)
    names = [f"q{number}" for number in rng.sample(range(100), modulus)]
    lines = [f"{names[state]}, {x} -> {names[to]}" for (state, x), to in moves.items()]
    return "\n".join([f"start: {names[0]}", f"final: {names[0]}", *lines])


def pda_answer(rng: random.Random, _: None) -> str:
    answer = slip(rng, PDA, r"A(?=[AZ]\))", ["AA", "", "Z"]) if rng.random() < 0.4 else PDA
    return answer + f"// {rng.randrange(10**6)}"


def write(folder: Path, students: int, exercises: list[Exercise]) -> Path:
    shutil.rmtree(folder, ignore_errors=True)
    (folder / "exercises").mkdir(parents=True)
    rng = random.Random(1)
    for number, (kind, key, reference, maker, argument) in enumerate(exercises, 1):
        spec = f'type = "{kind}"\nalphabet = ["a", "b"]\n[reference]\n{key} = {json.dumps(reference, ensure_ascii=False)}\n'
        (folder / "exercises" / f"q{number}.toml").write_text(spec)
        answers: dict[str, None] = {}
        while len(answers) < students:
            answers[maker(rng, argument)] = None
        for student, answer in enumerate(answers):
            path = folder / "submissions" / f"s{student:04}" / f"q{number}.txt"
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(answer + "\n")
    return folder


def expression_exercises(references: list[str]) -> list[Exercise]:
    return [("regex", "regex", reference, expression_answer, reference) for reference in references]


def grammar_exercises(groups: list[list[str]]) -> list[Exercise]:
    return [("cfg", "cfg", group[0], grammar_answer, group) for group in groups]


def expressions(folder: Path, students: int) -> Path:
    return write(folder, students, expression_exercises(EXPRESSIONS))


def grammars(folder: Path, students: int) -> Path:
    return write(folder, students, grammar_exercises(GRAMMARS))


def mixed(folder: Path, students: int) -> Path:
    automata: list[Exercise] = [("dfa", "set", f"{{ w | #a(w) mod {modulus} = 0 }}", automaton_answer, modulus) for modulus in (3, 5)]
    pda: list[Exercise] = [("pda", "set", "{ a^n b^n | n >= 1 }", pda_answer, None)]
    return write(folder, students, expression_exercises(EXPRESSIONS[5:8]) + automata + grammar_exercises(GRAMMARS) + pda)
