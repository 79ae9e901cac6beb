import django.db.models.deletion
from django.db import migrations, models


class _AddColumn(migrations.AddField):
    """On SQLite, Django would copy the whole history once for each column."""

    def database_forwards(self, app_label, schema_editor, from_state, to_state):
        model = to_state.apps.get_model(app_label, self.model_name)
        definition, values = schema_editor.column_sql(model, model._meta.get_field(self.name))
        table, column = map(schema_editor.quote_name, (model._meta.db_table, self.name))
        schema_editor.execute(f"ALTER TABLE {table} ADD COLUMN {column} {definition}", values)


class Migration(migrations.Migration):

    dependencies = [
        ('equipment', '0003_meter_units'),
    ]

    operations = [
        _AddColumn(
            model_name='intervention',
            name='component_group',
            field=models.TextField(db_default='', default='', editable=False),
        ),
        _AddColumn(
            model_name='intervention',
            name='component_refused',
            field=models.BooleanField(db_default=False, default=False, editable=False),
        ),
        _AddColumn(
            model_name='intervention',
            name='mode_by_rule',
            field=models.BooleanField(db_default=False, default=False, editable=False),
        ),
        _AddColumn(
            model_name='intervention',
            name='mode_group',
            field=models.TextField(db_default='', default='', editable=False),
        ),
        _AddColumn(
            model_name='intervention',
            name='mode_refused',
            field=models.BooleanField(db_default=False, default=False, editable=False),
        ),
        _AddColumn(
            model_name='intervention',
            name='proposed_component',
            field=models.TextField(db_default='', default='', editable=False),
        ),
        _AddColumn(
            model_name='intervention',
            name='proposed_mode',
            field=models.TextField(db_default='', default='', editable=False),
        ),
        _AddColumn(
            model_name='intervention',
            name='work_done',
            field=models.TextField(db_default='', default='', editable=False),
        ),
        migrations.AddField(
            model_name='keywordrule',
            name='mode',
            field=models.CharField(blank=True, max_length=200, verbose_name='the failure mode is'),
        ),
        migrations.CreateModel(
            name='ProposalDecision',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('field', models.CharField(max_length=10)),
                ('name', models.TextField()),
                ('label', models.TextField(blank=True)),
                ('plant', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='+', to='equipment.plant')),
            ],
            options={
                'ordering': ['pk'],
            },
        ),
        migrations.CreateModel(
            name='ProposalSetting',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('proposing', models.BooleanField(default=True)),
                ('read', models.BooleanField(default=False)),
                ('job', models.CharField(blank=True, max_length=64)),
                ('plant', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, related_name='+', to='equipment.plant')),
            ],
        ),
    ]
