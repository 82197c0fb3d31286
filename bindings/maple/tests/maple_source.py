"""Reads Maple source well enough to check its structure. It is not a parser of expressions."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

_TOKEN = re.compile(
    r"""\s+|\#.*|(?P<token>"(?:[^"\\\n]|\\.)*"|`[^`\n]*`|[A-Za-z_]\w*|\d+(?:\.\d+)?(?:e-?\d+)?"""
    r"""|:=|::|:-|->|<>|<=|>=|\.\.|[-+*/^=<>,;:'()\[\]{}])"""
)
_BRACKETS = {"(": ")", "[": "]", "{": "}"}
_BLOCKS = {"proc", "module", "if", "do", "try"}
_CLAUSES = {"then": "if", "elif": "if", "else": "if", "catch": "try", "finally": "try"}
_OPERATOR_WORDS = {"and", "or", "in", "to", "from", "by", "minus", "union", "mod", "then", "do"}
_LEADING_WORDS = {
    "local",
    "global",
    "export",
    "option",
    "description",
    "error",
    "return",
    "read",
    "not",
    "for",
    "while",
}
KEYWORDS = {*_BLOCKS, *_CLAUSES, *_OPERATOR_WORDS, *_LEADING_WORDS, "end"}


class Token(NamedTuple):
    text: str
    line: int


def read(file: Path) -> str:
    """The source, with the files that it includes in their places."""
    return re.sub(r'^\$include "(.*)"$', lambda m: read(file.parent / m[1]), file.read_text(), flags=re.MULTILINE)


def tokens(source: str) -> Iterator[Token]:
    position, line = 0, 1
    while position < len(source):
        match = _TOKEN.match(source, position)
        if match is None:
            raise SyntaxError(f"line {line}: cannot read {source[position : position + 20]!r}")
        if match["token"]:
            yield Token(match["token"], line)
        position, line = match.end(), line + match[0].count("\n")


def _is_operand(text: str) -> bool:
    return text not in KEYWORDS and (text[0].isalnum() or text[0] in '_"`')


def check_structure(source: str) -> None:
    """Raises unless brackets, quotes and blocks nest, clauses are in their blocks, and statements are separated."""
    opened: list[Token] = []
    previous, ends_value, header = "", False, None
    for token in tokens(source):
        text, innermost = token.text, opened[-1].text if opened else ""
        closes = (previous == "end" and text == innermost) or text == _BRACKETS.get(innermost)
        closes = closes or text == innermost == "'"
        is_stray = previous == "end" or text in _BRACKETS.values() or _CLAUSES.get(text, innermost) != innermost
        starts_statement = _is_operand(text) or text in {"if", "for", "while", "try", "error", "return", "local"}
        if not closes and (is_stray or (ends_value and starts_statement)):
            raise SyntaxError(f"line {token.line}: unexpected `{text}` after `{previous}`")
        ends_header = closes and opened[-1] is header
        if closes:
            opened.pop()
        elif text in _BLOCKS or text in _BRACKETS or text == "'":
            opened.append(token)
            header = token if previous in ("proc", "module") else header
        previous, ends_value = text, (closes and not ends_header) or _is_operand(text)
    if opened:
        raise SyntaxError(f"line {opened[-1].line}: `{opened[-1].text}` is never closed")


def calls(source: str, callee: str) -> Iterator[list[str]]:
    """The arguments, without spaces, of each call of ``callee``."""
    text = "".join(re.sub(r'^".*[][(){},].*"$', '"..."', token.text) for token in tokens(source))
    for match in re.finditer(rf"{re.escape(callee)}\(", text):
        arguments, depth = [""], 0
        for character in text[match.end() :]:
            depth += (character in _BRACKETS) - (character in _BRACKETS.values())
            if depth < 0:
                break
            if character == "," and depth == 0:
                arguments.append("")
            else:
                arguments[-1] += character
        yield [argument for argument in arguments if argument]
