"""The image classes B, as the paper describes them (Theorem 2.3, §4.3) and without using a map."""

from generators.configuration import Configuration


def image_classes(config: Configuration, wall: int) -> list[str]:
    """Every class B of T̄₁ whose description a pair fits. The paper says that there is one."""
    top = config.top
    left, right = top[:wall], top[wall:]
    column = right[:1] + config.bottom[wall : wall + 1]
    column_landed = column == "WB" and not left.endswith("W")
    diagonal_landed = column in ("WW", "XX", "") and left.endswith("B")
    whites_end_inside, blacks_end_inside = bool(right.lstrip("W")), bool(left.rstrip("B"))
    fits = {
        "a'": column_landed and whites_end_inside,
        "a''": diagonal_landed and blacks_end_inside,
        "b'": diagonal_landed and not blacks_end_inside,
        "b''": not left and column == "XX",
        "c'": column_landed and not whites_end_inside,
        "c''": not right and left.endswith("X"),
        "d": f"|{top}|"[wall : wall + 2] in ("BB", "XX", "WW", "WX", "WB", "XB", "|B", "W|", "||"),
    }
    return [name for name, holds in fits.items() if holds]
