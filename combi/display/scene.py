"""A drawing as a list of simple shapes, and its SVG and TikZ. A cell is 1 wide, and y runs down."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from html import escape

from combi.writing.latex import latex_text
from generators.errors import InputError, natural, one_line

Position = complex
COLOURS = {
    "ink": "1A1A1A",
    "paper": "FFFFFF",
    "rule": "A6A6A6",
    "accent": "C8352B",
    "path": "2563A8",
    "shade": "DCE8F5",
}
_PIXELS = 28
_CENTIMETRES = 0.55
_LARGEST_CENTIMETRES = 500
_LONGEST_TIKZ_TEXT = 1500
_MARGIN = 0.4
_LETTER = 0.29


@dataclass(frozen=True)
class Stroke:
    points: tuple[Position, ...]
    colour: str | None = "ink"
    width: float = 0.05
    fill: str | None = None


@dataclass(frozen=True)
class Disc:
    points: tuple[Position]
    fill: str
    radius: float = 0.3


@dataclass(frozen=True)
class Label:
    points: tuple[Position]
    text: str
    colour: str = "ink"
    centred: bool = True


Shape = Stroke | Disc | Label

_TEX_WORDS = {Stroke: 100, Disc: 150, Label: 700}
"""The memory that pdflatex takes for a shape. It has a little over 3 million words free."""
_MOST_TEX_WORDS = 2_700_000


@dataclass
class Scene:
    shapes: list[Shape] = field(default_factory=list)

    def add(self, *shapes: Shape) -> None:
        self.shapes += shapes

    def place(self, other: "Scene", offset: Position) -> None:
        for shape in other.shapes:
            self.add(replace(shape, points=tuple(p + offset for p in shape.points)))  # type: ignore[arg-type]

    def _extremes(self) -> Iterator[Position]:
        for shape in self.shapes:
            yield from shape.points
            if isinstance(shape, Label):
                width = _LETTER * len(shape.text)
                left = shape.points[0] - (width / 2 if shape.centred else 0)
                yield from (left - 0.3j, left + width + 0.3j)

    def bounds(self) -> tuple[Position, Position]:
        """The top left corner, and the size."""
        points = list(self._extremes()) or [0j]
        xs, ys = [p.real for p in points], [p.imag for p in points]
        corner = complex(min(xs) - _MARGIN, min(ys) - _MARGIN)
        return corner, complex(max(xs) + _MARGIN, max(ys) + _MARGIN) - corner

    def svg(self) -> str:
        corner, size = self.bounds()

        def at(point: Position) -> tuple[str, str]:
            pixel = (point - corner) * _PIXELS
            return f"{pixel.real:.1f}", f"{pixel.imag:.1f}"

        def paint(colour: str | None) -> str:
            return f"#{COLOURS[colour]}" if colour else "none"

        width, height = at(corner + size)
        lines = [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
            f'viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="13" '
            'stroke-linecap="round" stroke-linejoin="round">',
            f'<rect width="100%" height="100%" fill="{paint("paper")}"/>',
        ]
        for shape in self.shapes:
            x, y = at(shape.points[0])
            match shape:
                case Stroke(points, colour, thickness, fill):
                    lines.append(
                        f'<polyline points="{" ".join(",".join(at(p)) for p in points)}" '
                        f'fill="{paint(fill)}" stroke="{paint(colour)}" '
                        f'stroke-width="{thickness * _PIXELS:.1f}"/>'
                    )
                case Disc(_, fill, radius):
                    lines.append(
                        f'<circle cx="{x}" cy="{y}" r="{radius * _PIXELS:.1f}" '
                        f'fill="{paint(fill)}" stroke="{paint("ink")}" stroke-width="1.4"/>'
                    )
                case Label(_, text, colour, centred):
                    lines.append(
                        f'<text x="{x}" y="{y}" dy="0.35em" fill="{paint(colour)}" text-anchor='
                        f'"{"middle" if centred else "start"}">{escape(one_line(text))}</text>'
                    )
        return "\n".join([*lines, "</svg>", ""])

    def tikz(self) -> str:
        """A whole document, whose page is the picture; the tikzpicture can be lifted out of it."""
        if sum(_TEX_WORDS[type(shape)] for shape in self.shapes) > _MOST_TEX_WORDS:
            raise InputError("this picture is past the limit of TeX's memory for TikZ; use SVG")
        longest = max((len(s.text) for s in self.shapes if isinstance(s, Label)), default=0)
        natural(longest, "for TikZ, the length of the title", _LONGEST_TIKZ_TEXT)
        corner, size = self.bounds()
        # TeX has no length above 5.75 metres.
        unit = min(_CENTIMETRES, _LARGEST_CENTIMETRES / max(size.real, size.imag))

        def at(point: Position) -> str:
            return f"({(point - corner).real:.2f},{(point - corner).imag:.2f})"

        lines = [
            r"\documentclass{article}",
            r"\usepackage{tikz}",
            rf"\usepackage[papersize={{{unit * size.real + 1:.1f}cm,{unit * size.imag + 1:.1f}cm}},"
            "margin=0.3cm]{geometry}",
            r"\pagestyle{empty}",
            r"\begin{document}\noindent",
            rf"\begin{{tikzpicture}}[x={unit:.3f}cm,y=-{unit:.3f}cm,line cap=round,"
            r"line join=round,font=\footnotesize\sffamily,inner sep=0]",
            *(rf"\definecolor{{{name}}}{{HTML}}{{{code}}}" for name, code in COLOURS.items()),
            rf"\useasboundingbox (0,0) rectangle {at(corner + size)};",
        ]
        for shape in self.shapes:
            match shape:
                case Stroke(points, colour, thickness, fill):
                    style = f"draw={colour or 'none'},fill={fill or 'none'}"
                    route = " -- ".join(map(at, points))
                    lines.append(rf"\path[{style},line width={thickness * unit:.3f}cm] {route};")
                case Disc((centre,), fill, radius):
                    style = f"draw=ink,fill={fill},line width={0.05 * unit:.3f}cm"
                    lines.append(rf"\path[{style}] {at(centre)} circle ({radius * unit:.3f}cm);")
                case Label((place,), text, colour, centred):
                    style = f"text={colour},anchor={'mid' if centred else 'mid west'}"
                    lines.append(rf"\node[{style}] at {at(place)} {{{latex_text(text)}}};")
        return "\n".join([*lines, r"\end{tikzpicture}", r"\end{document}", ""])
