"""Text in the HTML of a notebook. It stays text, whatever a user has put in it."""

from html import escape

_MOST_CHARACTERS = 1000


def escaped(text: str) -> str:
    if len(text) > _MOST_CHARACTERS:
        text = f"{text[: _MOST_CHARACTERS // 2]} … {text[-_MOST_CHARACTERS // 2 :]}"
    # The classes keep MathJax 2 and 3 from reading a user's $ or \( as mathematics.
    ignored = '<span class="tex2jax_ignore mathjax_ignore">{}</span>'
    return ignored.format(escape(text)) if "$" in text or "\\" in text else escape(text)


def note(text: str | None) -> str:
    """A fainter paragraph, if there is any text."""
    return f'<p style="margin:0.4em 0;opacity:0.75">{escaped(text)}</p>' if text else ""
