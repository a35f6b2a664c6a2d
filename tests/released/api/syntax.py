"""Spells the types, bounds and generics of rustdoc's JSON as Rust."""

from collections.abc import Callable, Sequence
from typing import Any

Node = dict[str, Any]


def one(node: Node) -> tuple[str, Any]:
    """The variant and the content of a serialised enum."""
    [(variant, content)] = node.items()
    return variant, content


def angled(parts: Sequence[str]) -> str:
    return f"<{', '.join(parts)}>" if parts else ""


def is_impl_trait(parameter: Node) -> bool:
    """Whether a generic parameter only stands for an `impl Trait` argument."""
    return bool(parameter["kind"].get("type", {}).get("is_synthetic"))


class Syntax:
    def __init__(self, path_of: Callable[[int], str]) -> None:
        self.path_of = path_of

    def type(self, node: Node) -> str:
        kind, inner = one(node)
        match kind:
            case "primitive" | "generic":
                return "!" if inner == "never" else str(inner)
            case "resolved_path":
                return self.path(inner)
            case "tuple":
                return f"({''.join(self.type(part) + ', ' for part in inner).rstrip()})"
            case "slice":
                return f"[{self.type(inner)}]"
            case "array":
                return f"[{self.type(inner['type'])}; {inner['len']}]"
            case "borrowed_ref":
                life = f"{inner['lifetime']} " if inner["lifetime"] else ""
                target = self.type(inner["type"])
                if target.startswith(("dyn ", "impl ")) and " + " in target:
                    target = f"({target})"
                return f"&{life}{'mut ' if inner['is_mutable'] else ''}{target}"
            case "impl_trait":
                return f"impl {self.bounds(inner)}"
            case "dyn_trait":
                parts = [self.path(trait["trait"]) for trait in inner["traits"]]
                return "dyn " + " + ".join(filter(None, [*parts, inner["lifetime"]]))
            case "function_pointer":
                inputs = ", ".join(self.type(of) for _, of in inner["sig"]["inputs"])
                return f"fn({inputs}){self.output(inner['sig'])}"
        raise NotImplementedError(f"a type of the kind {kind}")

    def output(self, signature: Node) -> str:
        return f" -> {self.type(signature['output'])}" if signature["output"] else ""

    def path(self, node: Node, more_arguments: Sequence[str] = ()) -> str:
        path = self.path_of(node["id"])
        if not node["args"]:
            return path + angled(more_arguments)
        kind, inner = one(node["args"])
        if kind == "parenthesized":
            return f"{path}({', '.join(map(self.type, inner['inputs']))}){self.output(inner)}"
        arguments = [self.argument(argument) for argument in inner["args"]]
        for constraint in inner["constraints"]:
            arguments.append(
                f"{constraint['name']} = {self.type(constraint['binding']['equality']['type'])}"
            )
        return path + angled([*arguments, *more_arguments])

    def argument(self, node: Node) -> str:
        kind, inner = one(node)
        if kind == "type":
            return self.type(inner)
        return str(inner if kind == "lifetime" else inner["expr"])

    def bounds(self, nodes: list[Node]) -> str:
        return " + ".join(map(self.bound, nodes))

    def bound(self, node: Node) -> str:
        kind, inner = one(node)
        if kind == "outlives":
            return str(inner)
        if kind == "use":
            return f"use<{', '.join(one(captured)[1] for captured in inner)}>"
        lifetimes = angled([parameter["name"] for parameter in inner["generic_params"]])
        prefix = f"for{lifetimes} " if lifetimes else ""
        return prefix + ("?" if inner["modifier"] == "maybe" else "") + self.path(inner["trait"])

    def parameter(self, node: Node) -> str:
        kind, inner = one(node["kind"])
        if kind == "const":
            return f"const {node['name']}: {self.type(inner['type'])}"
        bounds = self.bounds(inner["bounds"]) if kind == "type" else " + ".join(inner["outlives"])
        return f"{node['name']}: {bounds}" if bounds else str(node["name"])

    def generics(self, nodes: list[Node]) -> tuple[str, str]:
        """The list of parameters and the `where` clause of several sets of generics together."""
        parameters = [p for node in nodes for p in node["params"] if not is_impl_trait(p)]
        parameters.sort(key=lambda parameter: "lifetime" not in parameter["kind"])
        predicates = [p["bound_predicate"] for node in nodes for p in node["where_predicates"]]
        conditions = [f"{self.type(p['type'])}: {self.bounds(p['bounds'])}" for p in predicates]
        clause = f" where {', '.join(conditions)}" if conditions else ""
        return angled([self.parameter(parameter) for parameter in parameters]), clause

    def arguments(self, generics: Node, with_lifetimes: bool = True) -> str:
        """The names of generic parameters, as the arguments that pass them on."""
        named = [p for p in generics["params"] if not is_impl_trait(p)]
        return angled([p["name"] for p in named if with_lifetimes or "lifetime" not in p["kind"]])
