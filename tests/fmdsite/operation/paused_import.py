"""Runs a command, saying when it asks for its turn, and pausing once it has written rows."""

import sys

import django
from django.core.management import call_command
from django.db import connection


def pause(execute, sql, *arguments):
    if sql.startswith("BEGIN") or "FOR NO KEY UPDATE" in sql:
        print("asking", flush=True)
    result = execute(sql, *arguments)
    if sql.startswith('INSERT INTO "equipment_intervention"'):
        print("written", flush=True)
        sys.stdin.readline()
    return result


if __name__ == "__main__":
    django.setup()
    with connection.execute_wrapper(pause):
        call_command(*sys.argv[1:])
