#!/usr/bin/env python3
"""Prints a Rust program that uses every public item of a release, with the types that it had.

    write_api.py FOLDER >api.rs

FOLDER has rustdoc's JSON for each crate of the release. The program compiles against a later
release just if that one has kept each path, signature, field, variant and trait implementation,
wherever the item has moved to.
"""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Json = Any

# These are generic over a runtime, and grow with each call. The runtime's tests hold their calls,
# events and storage to the release's metadata, so only their names are checked here.
NAMES_ONLY = {"argus_rpc", "argus_runtime", "argus_runtime_api", "pallet_argus"}

# FRAME makes these modules for the docs alone.
DOCS_ONLY = {"dispatchables", "storage_types"}

# Rust does not let a program name these.
UNSTABLE_TRAITS = {"Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"}

# Where a user gets an item of another project, if not from the root of the crate that defines it.
CRATES = {"parity_scale_codec": "codec", "rand_core": "rand", "serde_core": "serde"}
ITEMS = {
    "sp_runtime::Header": "sp_runtime::generic::Header",
    "sp_runtime::BlakeTwo256": "sp_runtime::traits::BlakeTwo256",
}

PREAMBLE = """//! Every public item of the release, used with the types that it had. Compiling this is the test.
//!
//! `write_api.py` wrote this file, and it never changes.

#![allow(deprecated, drop_bounds, unused, unreachable_patterns, clippy::all)]

macro_rules! implements {
    ($type:ty: $($bounds:tt)*) => {
        const _: () = {
            const fn has<T: $($bounds)*>() {}
            has::<$type>()
        };
    };
}

fn send<T: Send>(future: T) -> T {
    future
}
"""


def tagged(value: Json) -> tuple[str, Json]:
    """The variant and the content of one of rustdoc's enums."""
    return (value, None) if isinstance(value, str) else next(iter(value.items()))


class Crate:
    """One crate's JSON, and the lines that use its items."""

    def __init__(self, data: Json, public: dict[tuple[str, ...], str]) -> None:
        self.data = data
        self.public = public
        self.name: str = self.item(data["root"])["name"]
        self.this = ""
        self.exports = sorted(self.walk(data["root"], self.name))
        for path, number in self.exports:
            if self.item(number) and (definition := self.definition(number)):
                public.setdefault(definition, path)

    def item(self, number: int) -> Json:
        return self.data["index"].get(str(number))

    def definition(self, number: int) -> tuple[str, ...]:
        return tuple(self.data["paths"].get(str(number), {}).get("path", ()))

    def walk(self, module: int, prefix: str) -> Iterator[tuple[str, int]]:
        """Each public path under a module, with the item that it leads to."""
        for number in self.item(module)["inner"]["module"]["items"]:
            name, use = self.item(number)["name"], self.item(number)["inner"].get("use")
            if use:
                name, number = use["name"], use["id"]
            is_module = "module" in (self.item(number) or {}).get("inner", {})
            if name in DOCS_ONLY:
                continue
            if use and use["is_glob"]:
                yield from self.walk(number, prefix) if is_module else ()
            elif is_module:
                yield from self.walk(number, f"{prefix}::{name}")
            elif name:
                yield f"{prefix}::{name}", number

    def path(self, path: Json, constraints: tuple[str, ...] = ()) -> str:
        crate, *modules, name = definition = self.definition(path["id"])
        if crate in ("alloc", "core", "std"):
            text = f"std::{modules[0]}::{name}"
        else:
            text = f"{CRATES.get(crate, crate)}::{name}"
            text = self.public.get(definition) or ITEMS.get(text, text)
        kind, args = tagged(path["args"] or {"angle_bracketed": {"args": [], "constraints": []}})
        if kind == "parenthesized":
            output = f" -> {self.type(args['output'])}" if args["output"] else ""
            return f"{text}({', '.join(map(self.type, args['inputs']))}){output}"
        listed = [self.argument(*tagged(argument)) for argument in args["args"]]
        for constraint in args["constraints"]:
            kind, it = tagged(constraint["binding"])
            rule = f" = {self.type(it['type'])}" if kind == "equality" else f": {self.bounds(it)}"
            listed.append(constraint["name"] + rule)
        listed += constraints
        return f"{text}<{', '.join(listed)}>" if listed else text

    def argument(self, kind: str, value: Json) -> str:
        return self.type(value) if kind == "type" else value if kind == "lifetime" else value["expr"]

    def bounds(self, bounds: list[Json]) -> str:
        known = [tagged(bound) for bound in bounds if "use" not in bound]
        return " + ".join(it if kind == "outlives" else self.path(it["trait"]) for kind, it in known)

    def type(self, value: Json) -> str:
        match tagged(value):
            case "resolved_path", path:
                return self.path(path)
            case "generic", "Self":
                return self.this
            case "generic" | "primitive", name:
                return str(name)
            case "tuple", types:
                return f"({''.join(self.type(it) + ', ' for it in types)})"
            case "slice", inner:
                return f"[{self.type(inner)}]"
            case "array", array:
                return f"[{self.type(array['type'])}; {array['len']}]"
            case "impl_trait", bounds:
                return f"impl {self.bounds(bounds)}"
            case "borrowed_ref", ref:
                inner = self.type(ref["type"])
                inner = f"({inner})" if " + " in inner else inner
                return f"&{ref['lifetime'] or ''} {'mut ' * ref['is_mutable']}{inner}"
            case kind, _:
                raise NotImplementedError(kind)

    def uses(self) -> Iterator[str]:
        for path, number in self.exports:
            item = self.item(number)
            kind, inner = tagged(item["inner"]) if item else ("foreign", None)
            if self.name in NAMES_ONLY or kind == "foreign":
                yield f"use {path} as _;"
            elif kind == "function":
                yield self.call(path, inner)
            elif kind == "constant":
                yield f"const _: {self.type(inner['type'])} = {path};"
            elif kind == "type_alias":
                yield f"const _: fn({path}) -> {self.type(inner['type'])} = |it| it;"
            elif kind in ("struct", "enum"):
                self.this = path
                yield self.shape(item, kind, inner)
                yield from self.implementations(inner["impls"])
            else:
                raise NotImplementedError(kind)

    def call(self, path: str, function: Json) -> str:
        generics = []
        for generic in function["generics"]["params"]:
            kind, inner = tagged(generic["kind"])
            if kind == "lifetime":
                generics.append(generic["name"])
            elif not inner["is_synthetic"]:
                generics.append(f"{generic['name']}: {self.bounds(inner['bounds'])}")
        is_async, signature = function["header"]["is_async"], function["sig"]
        inputs = {name.replace("self", "this"): self.type(it) for name, it in signature["inputs"]}
        call = f"{path}({', '.join(inputs)})"
        if is_async:
            # A future can move to another thread only if its arguments can.
            inputs = {name: it + " + Send" * it.startswith("impl") for name, it in inputs.items()}
            call = f"send({call}).await"
        output = self.type(signature["output"]) if signature["output"] else "()"
        body = f"let _: {output} = {call};"
        if "impl " in output:
            body = f"fn returns(_: {output}) {{}} returns({call});"
        qualifier = "async" if is_async else "const" if function["header"]["is_const"] else ""
        parameters = ", ".join(f"{name}: {it}" for name, it in inputs.items())
        name = path.replace("::", "_").lower()
        return f"{qualifier} fn {name}<{', '.join(generics)}>({parameters}) {{ {body} }}"

    def pattern(self, path: str, item: Json, layout: Json) -> tuple[str, str]:
        """A pattern for a struct or a variant, and the statements that check its fields."""
        kind, inner = tagged(layout)
        numbers = [] if inner is None else inner if kind == "tuple" else inner["fields"]
        fields = [self.item(number) for number in numbers if number is not None]
        is_open = "non_exhaustive" in item["attrs"] or None in numbers
        is_open |= isinstance(inner, dict) and inner["has_stripped_fields"]
        names = [f"{it['name']}: field_{it['name']}" for it in fields] + [".."] * is_open
        checks = (f"let _: &{self.type(it['inner']['struct_field'])} = field_{it['name']};" for it in fields)
        if kind == "tuple" and not is_open:
            return f"{path}({', '.join('field_' + it['name'] for it in fields)})", "".join(checks)
        return path if inner is None else f"{path} {{ {', '.join(names)} }}", "".join(checks)

    def shape(self, item: Json, kind: str, inner: Json) -> str:
        """A match with no wildcard, unless the release said that more may come."""
        if kind == "struct":
            arms = [self.pattern(self.this, item, inner["kind"])]
        else:
            variants = map(self.item, inner["variants"])
            arms = [self.pattern(f"{self.this}::{it['name']}", it, it["inner"]["variant"]["kind"]) for it in variants]
            arms += [("_", "")] * ("non_exhaustive" in item["attrs"])
        body = "".join(f"{pattern} => {{ {checks} }}" for pattern, checks in arms)
        return f"const _: fn(&{self.this}) = |it| match it {{ {body} }};"

    def implementations(self, numbers: list[int]) -> Iterator[str]:
        traits: dict[str, list[str]] = {}
        for block in (self.item(number)["inner"]["impl"] for number in numbers):
            members = [self.item(number) for number in block["items"] if self.item(number)]
            if block["trait"] is None:
                for member in members:
                    path, (kind, inner) = f"{self.this}::{member['name']}", tagged(member["inner"])
                    is_constant = kind == "assoc_const"
                    yield f"const _: {self.type(inner['type'])} = {path};" if is_constant else self.call(path, inner)
            elif not (block["blanket_impl"] or block["is_negative"]):
                if self.definition(block["trait"]["id"])[-1] not in UNSTABLE_TRAITS:
                    traits.setdefault(self.type(block["for"]), []).append(self.bound(block, members))
        for implementor, bounds in sorted(traits.items()):
            yield f"implements!({implementor}: {' + '.join(sorted(bounds))});"

    def bound(self, block: Json, members: list[Json]) -> str:
        types = [it for it in members if "assoc_type" in it["inner"]]
        constraints = tuple(f"{it['name']} = {self.type(it['inner']['assoc_type']['type'])}" for it in types)
        lifetimes = ", ".join(generic["name"] for generic in block["generics"]["params"])
        return f"for<{lifetimes}> " * bool(lifetimes) + self.path(block["trait"], constraints)


def main() -> None:
    public: dict[tuple[str, ...], str] = {}
    files = sorted(Path(sys.argv[1]).glob("*.json"))
    crates = [Crate(json.loads(file.read_text()), public) for file in files]
    print(PREAMBLE)
    for crate in crates:
        print(f"mod in_{crate.name} {{ use super::send;\n", *crate.uses(), "}\n", sep="\n")


if __name__ == "__main__":
    main()
