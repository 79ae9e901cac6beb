from django.db import migrations

from fmdsite._stored_text import clean_stored_text


def clean(apps, schema_editor):
    clean_stored_text(apps, schema_editor.connection)


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0001_initial"),
        ("analysis", "0009_optional_detail"),
        ("equipment", "0006_watched_folder"),
    ]

    operations = [migrations.RunPython(clean, migrations.RunPython.noop)]
