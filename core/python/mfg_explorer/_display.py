"""How things look in a notebook."""

from collections.abc import Iterable, Sequence
from html import escape


def html_table(title: str, rows: Iterable[Sequence[str]], remarks: Iterable[str] = ()) -> str:
    cell = '<td style="text-align: left">{}</td>'
    body = "".join(f"<tr>{''.join(cell.format(escape(text)) for text in row)}</tr>" for row in rows)
    below = "".join(f"<p>⚠ {escape(remark)}</p>" for remark in remarks)
    return f"<p><b>{escape(title)}</b></p><table>{body}</table>{below}"
