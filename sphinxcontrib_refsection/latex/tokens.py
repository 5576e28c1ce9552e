"""Splits LaTeX source into tokens, and reads them as a stream that macros can push back onto."""

from __future__ import annotations

import re

# Joined again, the tokens are the source, which is how verbatim arguments are read. Runs
# are bounded because taking one character from a run copies the rest.
_TOKEN = re.compile(
    r"""\\(?:href@noop|@[a-z]{3}[A-Za-z@]*|[A-Za-z]+)\s*
      | \\.?
      | (?:https?|ftp)://(?:[^\s\\{}$\#\[\]|]|\\[_%&\#]){0,2000}
      | \#[1-9\#]? | -{1,3} | ``? | ''? | [!?]`(?!`) | [{}$~\[\]]
      | (?:[^\\{}$~\[\]\#`'!?hf-]{1,40}|h(?!ttps?://)|f(?!tp://)){1,20}
      | .""",
    re.VERBOSE | re.DOTALL,
)
_LONGEST_OPTION = 200
"""How many tokens to search for a ``]``. The limit avoids quadratic time if many are missing."""


def tokenise(source: str) -> list[str]:
    """Split LaTeX into commands (with their trailing spaces), special characters and plain text."""
    return _TOKEN.findall(source)


def command_name(token: str) -> str:
    """Return a command token's name without the backslash, or "" if the token is not a command."""
    if not token.startswith("\\"):
        return ""
    return token[1:].rstrip() or " "


class Tokens:
    """A stack of unread LaTeX tokens. Once it is empty, every method returns an empty result."""

    __slots__ = ("stack",)

    def __init__(self, tokens: list[str]) -> None:
        self.stack = tokens[::-1]

    def push(self, tokens: list[str]) -> None:
        self.stack += reversed(tokens)

    def peek(self) -> str:
        return self.stack[-1] if self.stack else ""

    def pop(self) -> str:
        return self.stack.pop() if self.stack else ""

    def pop_one(self) -> str:
        """Pop the next command, or just the first character of a run of text."""
        token = self.pop()
        if len(token) < 2 or token[0] == "\\":
            return token
        self.stack.append(token[1:])
        return token[0]

    def skip_spaces(self) -> None:
        stack = self.stack
        while stack and stack[-1][0].isspace():
            if rest := stack.pop().lstrip():
                stack.append(rest)

    def take(self, character: str) -> bool:
        """Consume *character* if it comes next, and return whether it did."""
        return self.peek().startswith(character) and bool(self.pop_one())

    def take_match(self, pattern: re.Pattern[str]) -> str:
        """Consume and return the match of *pattern* at the start of the upcoming plain text."""
        text = ""
        for _ in range(4):
            if self.peek()[:1] not in ("", "\\", "{", "}", "$"):
                text += self.pop()
        match = pattern.match(text)
        end = match.end() if match else 0
        self.push(tokenise(text[end:]))
        return text[:end]

    def argument(self) -> list[str]:
        """Pop one argument: the tokens inside a brace group, or a single token."""
        self.skip_spaces()
        if self.peek() in ("", "}"):
            return []
        if self.peek() != "{":
            return [self.pop_one()]
        self.pop()
        tokens = []
        depth = 1
        while token := self.pop():
            depth += (token == "{") - (token == "}")
            if not depth:
                break
            tokens.append(token)
        return tokens

    def option(self) -> list[str] | None:
        """Pop an optional argument in square brackets. Return ``None`` if there is none."""
        if self.peek() != "[":
            return None
        self.pop()
        tokens = self.until("]", _LONGEST_OPTION)
        if tokens is None:
            self.stack.append("[")
        return tokens

    def until(self, closer: str, most: int | None = None, opener: str = "") -> list[str] | None:
        """Pop the tokens up to *closer*, and return them without the closer.

        Return ``None`` and pop nothing if the group ends first, *opener* comes first, or *closer*
        is not within *most* tokens.
        """
        stack = self.stack
        depth = 0
        last = -1 if most is None else max(len(stack) - most, 0) - 1
        for index in range(len(stack) - 1, last, -1):
            token = stack[index]
            if token == closer and not depth:
                tokens = stack[:index:-1]
                del stack[index:]
                return tokens
            depth += (token == "{") - (token == "}")
            if depth < 0 or token == opener:
                break
        return None

    def delimited(self) -> str:
        r"""Pop verbatim text that is in braces, or between two delimiters as in ``\verb|text|``."""
        if self.peek()[:1] in ("", "{", "}", "\\") or self.peek()[0].isalnum():
            return "".join(self.argument())
        delimiter = self.pop_one()
        pieces = []
        while token := self.pop():
            before, found, after = token.partition(delimiter)
            pieces.append(before)
            if found:
                self.push(tokenise(after))
                break
        return "".join(pieces)

    def skip_branch(self) -> None:
        r"""Skip to just after the ``\else`` or ``\fi`` of the current conditional."""
        depth = 0
        while token := self.pop():
            name = command_name(token)
            if name in ("else", "fi") and not depth:
                break
            depth += (name in ("ifx", "ifmmode")) - (name == "fi")
