"""Programs written against a release keep working."""

import hashlib
import importlib
import inspect
import io
import json

import pytest
from django.core.management import call_command, get_commands, load_command_class
from django.urls import get_resolver, reverse

from tests.reference import DATA, ROOT, STUDIES
from tests.releases.samples import RELEASES

pytestmark = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


def promised(release, sort):
    lines = (release / "surface.txt").read_text(encoding="utf-8").splitlines()
    found = [line.split()[1:] for line in lines if line.startswith(f"{sort} ")]
    assert found
    return found


def parameters(module, name):
    try:
        return list(inspect.signature(getattr(importlib.import_module(module), name)).parameters)
    except (ImportError, AttributeError):
        return None
    except (TypeError, ValueError):
        return []


def routes(patterns, above="/"):
    for pattern in patterns:
        if hasattr(pattern, "url_patterns"):
            yield from routes(pattern.url_patterns, above + str(pattern.pattern))
        else:
            yield above + str(pattern.pattern)


def key_paths(value, above=""):
    if isinstance(value, list):
        for item in value:
            yield from key_paths(item, above)
    elif isinstance(value, dict):
        for key, item in value.items():
            yield above + key
            yield from key_paths(item, f"{above}{key}.")


def printed_keys(command):
    arguments = [word.format(data=DATA, studies=STUDIES) for word in command.split()]
    call_command(*arguments, "--json", stdout=(printed := io.StringIO()))
    return set(key_paths(json.loads(printed.getvalue())))


def api_keys(client):
    document = client.get(reverse("api:openapi-json")).json()
    for name, schema in document["components"]["schemas"].items():
        yield from (f"{name}.{key}" for key in schema.get("properties", ()))
    for path, methods in document["paths"].items():
        for method, operation in methods.items():
            yield f"{method} {path}"
            yield from (f"{method} {path} {one['name']}" for one in operation["parameters"])


def recorded(release, name):
    return json.loads((release / name).read_text(encoding="utf-8"))


def test_functions_and_classes_keep_their_place_and_their_arguments(release):
    lost = []
    for module, name, *then in promised(release, "python"):
        now = parameters(module, name)
        if now is None or now[: len(then)] != then:
            lost.append(f"{module}.{name}")
    assert lost == []


def test_commands_keep_their_flags(release):
    flags = promised(release, "flag")
    parsers = {
        command: load_command_class(get_commands()[command], command).create_parser("fmd", command)
        for command in {command for command, _flag in flags}
    }
    assert [pair for pair in flags if pair[1] not in parsers[pair[0]]._option_string_actions] == []


def test_routes_stay(release):
    now = set(routes(get_resolver().url_patterns))
    assert [route for (route,) in promised(release, "route") if route not in now] == []


def test_commands_keep_their_json_keys(release):
    for command, keys in recorded(release, "keys.json")["commands"].items():
        assert set(keys) - printed_keys(command) == set(), command


def test_the_api_keeps_its_operations_and_keys(release, signed_in):
    assert set(recorded(release, "keys.json")["api"]) - set(api_keys(signed_in)) == set()


def test_released_migrations_are_never_edited(release):
    for path, digest in recorded(release, "migrations.json").items():
        assert hashlib.sha256((ROOT / path).read_bytes()).hexdigest() == digest, path
