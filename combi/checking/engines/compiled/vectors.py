"""Lines of LLVM on vectors of lanes. Each method adds some, and gives the name of their result."""

from collections.abc import Sequence


class Vectors:
    """A function being written, whose vectors have `width` lanes in words of 64."""

    def __init__(self, width: int) -> None:
        self.width, self.words = width, width // 64
        self.type = f"<{self.words} x i64>"
        self.zeros, self.ones = self.splat(0), self.splat(-1)
        self.lines: list[str] = []
        self.declarations: dict[str, str] = {}

    def do(self, *lines: str) -> None:
        self.lines += lines

    def let(self, instruction: str) -> str:
        name = f"%v{len(self.lines)}"
        self.lines.append(f"{name} = {instruction}")
        return name

    def splat(self, value: int) -> str:
        return f"<{', '.join([f'i64 {value}'] * self.words)}>"

    def op(self, operation: str, a: str, b: str) -> str:
        return self.let(f"{operation} {self.type} {a}, {b}")

    def call(
        self, name: str, result: str, vectors: Sequence[str], immediate: int | None = None
    ) -> str:
        typed = [(self.type, vector) for vector in vectors]
        typed += [] if immediate is None else [("i32", str(immediate))]
        self.declarations[name] = f"declare {result} @llvm.{name}({', '.join(t for t, _ in typed)})"
        return self.let(f"call {result} @llvm.{name}({', '.join(map(' '.join, typed))})")

    def intrinsic(self, name: str, *vectors: str) -> str:
        return self.call(f"{name}.v{self.words}i64", self.type, vectors)

    def reduce(self, operation: str, vector: str) -> str:
        return self.call(f"vector.reduce.{operation}.v{self.words}i64", "i64", [vector])

    def any(self, vector: str) -> str:
        return self.let(f"icmp ne i64 {self.reduce('or', vector)}, 0")

    def at(self, array: str, index: int | str, element: str | None = None) -> str:
        return self.let(f"getelementptr {element or self.type}, ptr {array}, i64 {index}")

    def load(self, array: str, index: int) -> str:
        """Load a vector. It is volatile, so that LLVM leaves in memory what was put there."""
        return self.let(f"load volatile {self.type}, ptr {self.at(array, index)}, align 8")

    def store(self, value: str, array: str, index: int) -> None:
        self.do(f"store volatile {self.type} {value}, ptr {self.at(array, index)}, align 8")

    def prefetch(self, address: str) -> None:
        """Ask for an address to be brought into the cache. It need not be a valid one."""
        self.declarations["prefetch"] = "declare void @llvm.prefetch.p0(ptr, i32, i32, i32)"
        self.do(f"call void @llvm.prefetch.p0(ptr {address}, i32 0, i32 3, i32 1)")

    def broadcast(self, scalar: str) -> str:
        v, first = self.type, self.let(f"insertelement {self.type} poison, i64 {scalar}, i32 0")
        return self.let(
            f"shufflevector {v} {first}, {v} poison, <{self.words} x i32> zeroinitializer"
        )

    def before(self, value: str, earlier: str) -> str:
        """Shift `value` up by one lane. The first lane gets the last bit of `earlier`."""
        v, words = self.type, self.words
        order = ", ".join(f"i32 {word}" for word in range(words - 1, 2 * words - 1))
        lower = self.let(f"shufflevector {v} {earlier}, {v} {value}, <{words} x i32> <{order}>")
        return self.intrinsic("fshl", value, lower, self.splat(1))

    def first_lanes(self, how_many: str) -> str:
        """The mask of the first so many lanes; the number may be negative, or too large."""
        v, starts = self.type, ", ".join(f"i64 {64 * word}" for word in range(self.words))
        bits = self.op("sub", self.broadcast(how_many), f"<{starts}>")
        bits = self.intrinsic("smax", bits, self.zeros)
        # A shift by 64 or more is undefined, so those words take the other arm of the select.
        full = self.op("icmp sgt", bits, self.splat(63))
        low = self.op("xor", self.op("shl", self.ones, bits), self.ones)
        return self.let(f"select <{self.words} x i1> {full}, {v} {self.ones}, {v} {low}")
