"""Writes Rust that uses every public item of a release, from the release's rustdoc JSON.

    python3 record.py FOLDER_OF_JSON src/v0_1

The output compiles only while code written against that release does. See ../README.md.
"""

import json
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from syntax import Node, Syntax, one

# Traits that the compiler implements and that stable code cannot name.
UNSTABLE_TRAITS = {"Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"}


def snake_case(name: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])", "_", name).lower()


class Crate:
    """One crate's rustdoc JSON."""

    def __init__(self, file: Path) -> None:
        self.name = file.stem
        self.json: Node = json.loads(file.read_text())

    def item(self, key: int) -> Node:
        found: Node = self.json["index"][str(key)]
        return found

    def definition(self, key: int) -> str:
        """The path at which an item is defined, which may lead through private modules."""
        return "::".join(self.json["paths"][str(key)]["path"])

    def exports(self, module: int, prefix: str) -> Iterator[tuple[str, int]]:
        """Each public path under a module, with the item that it names."""
        for key in self.item(module)["inner"]["module"]["items"]:
            name, inner = self.item(key)["name"], self.item(key)["inner"]
            if "use" in inner:
                if inner["use"]["is_glob"]:
                    raise NotImplementedError(f"a glob export in {prefix}")
                name, key = inner["use"]["name"], inner["use"]["id"]
            yield f"{prefix}::{name}", key
            if self.defines(key) and "module" in self.item(key)["inner"]:
                yield from self.exports(key, f"{prefix}::{name}")

    def public_items(self) -> list[tuple[str, int]]:
        return sorted(self.exports(self.json["root"], self.name))

    def defines(self, key: int) -> bool:
        return str(key) in self.json["index"] and self.item(key)["crate_id"] == 0


class Recorder:
    """Turns each item of a crate into lines that compile only while the item keeps its promises."""

    def __init__(self, crate: Crate, public_paths: dict[str, str]) -> None:
        self.crate = crate
        self.syntax = Syntax(lambda key: public_path(crate.definition(key), public_paths))

    def lines(self) -> Iterator[str]:
        for path, key in self.crate.public_items():
            yield ""
            yield f"use {path} as _;"
            if not self.crate.defines(key):
                continue
            item = self.crate.item(key)
            name = "_".join(snake_case(part) for part in path.split("::")[1:])
            kind, inner = one(item["inner"])
            if kind == "function":
                yield self.call(name, path, inner, [], None)
            elif kind == "constant":
                yield f"const _: {self.syntax.type(inner['type'])} = {path};"
            elif kind == "type_alias":
                yield self.alias(name, path, inner)
            elif kind == "trait":
                yield from self.trait(name, path, inner)
            elif kind in ("struct", "enum"):
                yield from (self.struct if kind == "struct" else self.enum)(name, path, item)
                yield from self.impls(name, inner["impls"])
            elif kind not in ("module", "macro"):
                raise NotImplementedError(f"{path} is a {kind}")

    def function(self, name: str, generics: list[Node], signature: str, body: str) -> str:
        parameters, conditions = self.syntax.generics(generics)
        return f"fn {name}{parameters}{signature}{conditions} {{ {body} }}"

    def call(self, name: str, path: str, function: Node, outer: list[Node], own: str | None) -> str:
        """A function of the same signature that calls it. `own` is the type of `Self`."""
        inputs = function["sig"]["inputs"]
        names = ["this" if given == "self" else given for given, _ in inputs]
        names = [n if n.isidentifier() and n != "_" else f"p{at}" for at, n in enumerate(names)]
        types = [self.syntax.type(of) for _, of in inputs]
        output = self.syntax.output(function["sig"])
        generics = [*outer, function["generics"]]
        if names[:1] == ["this"] and re.fullmatch(r"&(mut )?Self", types[0]):
            # Outside an impl, the result does not borrow from `self` unless it says so.
            borrowed = name_elided(output, "'this")
            if borrowed != output:
                types[0], output = types[0].replace("&", "&'this "), borrowed
                generics.append(lifetime("'this"))
        parameters = ", ".join(f"{n}: {of}" for n, of in zip(names, types, strict=True))
        named = self.syntax.arguments(function["generics"], with_lifetimes=False)
        body = f"{path}{'::' + named if named else ''}({', '.join(names)})"
        line = self.function(name, generics, f"({parameters}){output}", body)
        line = re.sub(r"\bSelf\b", own, line) if own else line
        return f"const {line}" if function["header"]["is_const"] else line

    def alias(self, name: str, path: str, alias: Node) -> str:
        own = path + self.syntax.arguments(alias["generics"])
        signature = f"(value: {own}) -> {self.syntax.type(alias['type'])}"
        return self.function(name, [alias["generics"]], signature, "value")

    def fields(self, kind: Any) -> tuple[dict[str, str], bool]:
        """The type of each public field of a struct or variant, and whether there are others."""
        if kind in ("unit", "plain"):
            return {}, False
        form, inner = one(kind)
        keys = inner if form == "tuple" else inner["fields"]
        has_private = None in keys if form == "tuple" else inner["has_stripped_fields"]
        items = [self.crate.item(key) for key in keys if key is not None]
        types = {item["name"]: self.syntax.type(item["inner"]["struct_field"]) for item in items}
        return types, has_private

    def literal(self, name: str, path: str, own: str, generics: Node, kind: Any) -> str:
        """Makes a struct or variant from all its fields, which a new field would break."""
        fields, _ = self.fields(kind)
        names = [f"p{field}" if field.isdigit() else field for field in fields]
        parameters = ", ".join(f"{n}: {of}" for n, of in zip(names, fields.values(), strict=True))
        if kind in ("unit", "plain"):
            body = path
        elif "tuple" in kind:
            body = f"{path}({', '.join(names)})"
        else:
            body = f"{path} {{ {', '.join(names)} }}"
        line = self.function(name, [generics], f"({parameters}) -> {own}", body)
        return re.sub(r"\bSelf\b", own, line)

    def struct(self, name: str, path: str, item: Node) -> Iterator[str]:
        struct = item["inner"]["struct"]
        generics = struct["generics"]
        own = path + self.syntax.arguments(generics)
        fields, has_private = self.fields(struct["kind"])
        if not has_private and "non_exhaustive" not in item["attrs"]:
            yield self.literal(f"{name}_literal", path, own, generics, struct["kind"])
        for field, of in fields.items():
            body = f"let _: *const {of} = &raw const value.{field};"
            yield self.function(f"{name}_field_{field}", [generics], f"(value: {own})", body)

    def enum(self, name: str, path: str, item: Node) -> Iterator[str]:
        enum = item["inner"]["enum"]
        generics = enum["generics"]
        own = path + self.syntax.arguments(generics)
        patterns = []
        for variant in map(self.crate.item, enum["variants"]):
            full, kind = f"{path}::{variant['name']}", variant["inner"]["variant"]["kind"]
            label = f"{name}_variant_{snake_case(variant['name'])}"
            if "non_exhaustive" in variant["attrs"]:
                fields, _ = self.fields(kind)
                pattern = "".join(f"{field}: p_{field}, " for field in fields)
                checks = "".join(f"let _: {of} = p_{field}; " for field, of in fields.items())
                body = f"if let {full} {{ {pattern}.. }} = value {{ {checks}}}"
                yield self.function(label, [generics], f"(value: {own})", body)
            else:
                yield self.literal(label, full, own, generics, kind)
            patterns.append(f"{full} {{ .. }}")
        if "non_exhaustive" not in item["attrs"]:
            body = f"match value {{ {' | '.join(patterns)} => {{}} }}"
            yield self.function(f"{name}_is_exhaustive", [generics], f"(value: {own})", body)

    def impls(self, name: str, keys: list[int]) -> Iterator[str]:
        """The methods and constants of a type, and the traits that it implements."""
        traits: dict[str, tuple[list[Node], str, list[str]]] = {}
        for impl in (self.crate.item(key)["inner"]["impl"] for key in keys):
            if impl["blanket_impl"] or impl["is_negative"]:
                continue
            members = [self.crate.item(key) for key in impl["items"]]
            generics = [impl["generics"]]
            own = self.syntax.type(impl["for"])
            bound = self.trait_bound(impl["trait"], members) if impl["trait"] else ""
            own, bound = name_elided(own, "'any"), name_elided(bound, "'any")
            if "'any" in own + bound:
                generics.append(lifetime("'any"))
            if not impl["trait"]:
                yield from self.members(name, own, generics, members)
            elif bound.split("::")[-1] not in UNSTABLE_TRAITS:
                header = f"{self.syntax.generics(generics)} {own}"
                bound = re.sub(r"\bSelf\b", own, bound)
                traits.setdefault(header, (generics, own, []))[2].append(bound)
        for count, (generics, own, bounds) in enumerate(traits.values(), 1):
            signature = f"(value: {own}) -> impl {' + '.join(bounds)}"
            yield self.function(f"{name}_traits_{count}", generics, signature, "value")

    def trait_bound(self, trait: Node, members: list[Node]) -> str:
        """A trait with the associated types that an impl gives it."""
        types = [
            f"{member['name']} = {self.syntax.type(member['inner']['assoc_type']['type'])}"
            for member in members
            if "assoc_type" in member["inner"]
        ]
        return self.syntax.path(trait, types)

    def members(self, name: str, own: str, generics: list[Node], of: list[Node]) -> Iterator[str]:
        for member in of:
            label, path = f"{name}_{member['name']}", f"<{own}>::{member['name']}"
            kind, inner = one(member["inner"])
            if kind == "function":
                yield self.call(label, path, inner, generics, own)
            else:
                of_type = name_elided(self.syntax.type(inner["type"]), "'static")
                signature = "() -> " + re.sub(r"\bSelf\b", own, of_type)
                yield "const " + self.function(label, generics, signature, path)

    def trait(self, name: str, path: str, trait: Node) -> Iterator[str]:
        """One impl with only what is required, and one with everything."""
        if trait["generics"]["params"]:
            raise NotImplementedError(f"{path} is generic")
        above = self.syntax.bounds(trait["bounds"])
        # The implementing type has no auto trait that the release did not ask for.
        if "Sync" in above:
            content = "()"
        else:
            content = "std::cell::Cell<()>" if "Send" in above else "std::rc::Rc<()>"
        members = [self.crate.item(key) for key in trait["items"]]
        required = [member for member in members if is_required(member)]
        for extent, chosen in (("Least", required), ("Whole", members)):
            own = extent + path.split("::")[-1]
            yield f"struct {own}({content});"
            yield f"impl {path} for {own} {{"
            yield from (f"    {self.trait_member(member)}" for member in chosen)
            yield "}"
        if above:
            yield f"fn {name}_supertraits(value: impl {path}) -> impl Sized + {above} {{ value }}"
        if trait["is_dyn_compatible"]:
            yield f"fn {name}_as_object(_: &dyn {path}) {{}}"

    def trait_member(self, member: Node) -> str:
        kind, inner = one(member["inner"])
        if kind == "assoc_const":
            return f"const {member['name']}: {self.syntax.type(inner['type'])} = panic!();"
        if kind != "function":
            raise NotImplementedError(f"{member['name']} is a {kind}")
        parameters = ", ".join(
            f"{'self' if given == 'self' else '_'}: {self.syntax.type(of)}"
            for given, of in inner["sig"]["inputs"]
        )
        signature = f"({parameters}){self.syntax.output(inner['sig'])}"
        return self.function(member["name"], [inner["generics"]], signature, "panic!()")


def is_required(member: Node) -> bool:
    kind, inner = one(member["inner"])
    return not inner["has_body"] if kind == "function" else inner["value"] is None


def name_elided(code: str, name: str) -> str:
    """The code with a name for each lifetime that it leaves out."""
    return re.sub(r"&(?!')", f"&{name} ", code).replace("'_", name)


def lifetime(name: str) -> Node:
    """Generics that declare one lifetime."""
    parameter = {"name": name, "kind": {"lifetime": {"outlives": []}}}
    return {"params": [parameter], "where_predicates": []}


def public_path(definition: str, public_paths: dict[str, str]) -> str:
    """The path by which other crates name an item."""
    crate, *modules, name = definition.split("::")
    if crate.startswith("gusset_"):
        return public_paths[definition]
    if crate in ("core", "alloc", "std"):
        return f"std::{modules[0]}::{name}"
    if crate == "clap_builder":
        return f"gusset_cli::clap::{name}"
    return f"{crate}::{name}"


def main(documentation: Path, output: Path) -> None:
    crates = [Crate(file) for file in sorted(documentation.glob("gusset_*.json"))]
    public_paths = {
        crate.definition(key): path
        for crate in crates
        for path, key in crate.public_items()
        if crate.defines(key)
    }
    output.mkdir(exist_ok=True)
    for crate in crates:
        version = crate.json["crate_version"]
        heading = f"//! The API of `{crate.name}` {version}. Written by record.py; do not edit."
        lines = [heading, *Recorder(crate, public_paths).lines(), ""]
        (output / f"{crate.name.removeprefix('gusset_')}.rs").write_text("\n".join(lines))


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
