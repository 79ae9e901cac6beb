"""Runs a command, saying when it asks for its turn, and pausing once it has written rows."""

import sys

import django
from django.core.management import call_command
from django.db import connection


def announce(execute, sql, *arguments):
    if sql.startswith("BEGIN") or "FOR NO KEY UPDATE" in sql:
        print("asking", flush=True)
    return execute(sql, *arguments)


def pausing(insert_rows):
    """PostgreSQL's COPY does not pass through an execution wrapper."""

    def insert_then_pause(model, columns):
        insert_rows(model, columns)
        if model._meta.model_name == "intervention":
            print("written", flush=True)
            sys.stdin.readline()

    return insert_then_pause


if __name__ == "__main__":
    django.setup()
    from equipment import resources

    resources.insert_rows = pausing(resources.insert_rows)
    with connection.execute_wrapper(announce):
        call_command(*sys.argv[1:])
