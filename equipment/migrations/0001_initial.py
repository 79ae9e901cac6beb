import datetime
import django.core.serializers.json
import django.core.validators
import django.db.models.deletion
import equipment.models.fields
import equipment.models.plant
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='Plant',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.CharField(max_length=200, unique=True, verbose_name='name')),
                ('currency', models.CharField(blank=True, help_text='As you write it: DA, €, $…', max_length=10, verbose_name='currency')),
                ('time_zone', models.CharField(default='UTC', max_length=64, validators=[equipment.models.plant.known_time_zone], verbose_name='time zone')),
                ('hours_per_day', models.FloatField(default=24.0, validators=[django.core.validators.MinValueValidator(0.5), django.core.validators.MaxValueValidator(24)], verbose_name='working hours a day')),
                ('day_start', models.TimeField(default=datetime.time(0, 0), verbose_name='the working day starts at')),
                ('weekdays', models.CharField(default='1111111', max_length=7, validators=[django.core.validators.RegexValidator('^(?=.*1)[01]{7}$')], verbose_name='working days')),
                ('renewing_kinds', models.JSONField(blank=True, default=equipment.models.plant.default_renewing_kinds, verbose_name='work that leaves a machine as good as new')),
                ('production_loss_rate', models.FloatField(blank=True, help_text='Used to price a stop where the history gives no cost of lost production.', null=True, validators=[equipment.models.fields.plausible, equipment.models.fields.not_negative], verbose_name='lost production for an hour of downtime')),
                ('note', models.TextField(blank=True, help_text='Shown on the overview: where the data comes from.', verbose_name='note')),
            ],
            options={
                'verbose_name': 'plant',
                'verbose_name_plural': 'plants',
                'ordering': ['name'],
            },
        ),
        migrations.CreateModel(
            name='Equipment',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('code', models.CharField(max_length=200, verbose_name='code')),
                ('key', models.TextField(editable=False)),
                ('name', models.CharField(blank=True, max_length=200, verbose_name='name')),
                ('family', models.CharField(blank=True, help_text='Like machines, such as centrifugal pumps, which can be studied together.', max_length=200, verbose_name='family')),
                ('commissioned', models.DateField(blank=True, null=True, verbose_name='commissioned on')),
                ('retired', models.DateField(blank=True, null=True, verbose_name='retired on')),
                ('corrective_cost', models.FloatField(blank=True, help_text='Lost production included.', null=True, validators=[equipment.models.fields.plausible, equipment.models.fields.not_negative], verbose_name='cost of a failure')),
                ('preventive_cost', models.FloatField(blank=True, null=True, validators=[equipment.models.fields.plausible, equipment.models.fields.not_negative], verbose_name='cost of a planned job')),
                ('overhaul_cost', models.FloatField(blank=True, null=True, validators=[equipment.models.fields.plausible, equipment.models.fields.not_negative], verbose_name='cost of an overhaul')),
                ('corrective_time', models.FloatField(blank=True, null=True, validators=[equipment.models.fields.plausible, equipment.models.fields.not_negative], verbose_name='downtime for a failure (h)')),
                ('preventive_time', models.FloatField(blank=True, null=True, validators=[equipment.models.fields.plausible, equipment.models.fields.not_negative], verbose_name='downtime for a planned job (h)')),
                ('clock', models.CharField(blank=True, choices=[('', 'The best that the history allows'), ('calendar', 'Calendar time'), ('working', "The plant's working calendar"), ('meter', 'Running-hour meter'), ('given', 'The TBF column, as given')], max_length=10, verbose_name='measure lives with')),
                ('unit', models.CharField(choices=[('h', 'hours'), ('d', 'days'), ('min', 'minutes')], default='h', max_length=3, verbose_name='show lives in')),
                ('parent', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='children', to='equipment.equipment', verbose_name='part of')),
                ('plant', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='equipment', to='equipment.plant')),
            ],
            options={
                'verbose_name': 'equipment',
                'verbose_name_plural': 'equipment items',
                'ordering': ['code'],
            },
        ),
        migrations.CreateModel(
            name='ImportBatch',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('file_name', models.CharField(max_length=255, verbose_name='file')),
                ('size', models.PositiveIntegerField(default=0)),
                ('created', models.DateTimeField(auto_now_add=True)),
                ('state', models.CharField(choices=[('draft', 'To confirm'), ('reading', 'Being read'), ('storing', 'Being stored'), ('stored', 'Imported'), ('undone', 'Undone')], default='draft', max_length=10)),
                ('content', models.CharField(blank=True, choices=[('history', 'A history of interventions, or a list of TBF and TTR'), ('equipment', 'A list of equipment'), ('meters', 'Meter readings')], max_length=10)),
                ('options', models.TextField(default='{}')),
                ('overlap', models.CharField(choices=[('merge', 'Update them, but keep what was corrected or deleted by hand'), ('overwrite', 'Update them, even over what was corrected or deleted by hand'), ('add', 'They only look alike: add every row of the file')], default='merge', max_length=10)),
                ('recalled', models.BooleanField(null=True)),
                ('preview', models.JSONField(blank=True, encoder=django.core.serializers.json.DjangoJSONEncoder, null=True)),
                ('failure', models.TextField(blank=True)),
                ('job', models.CharField(blank=True, max_length=64)),
                ('counts', models.JSONField(blank=True, default=dict)),
                ('author', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('relies_on', models.ManyToManyField(related_name='relied_on_by', to='equipment.importbatch')),
                ('plant', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='batches', to='equipment.plant')),
            ],
            options={
                'verbose_name': 'import',
                'verbose_name_plural': 'imports',
                'ordering': ['-pk'],
            },
        ),
        migrations.CreateModel(
            name='FilePart',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('data', models.BinaryField()),
                ('batch', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='parts', to='equipment.importbatch')),
            ],
        ),
        migrations.CreateModel(
            name='DeletedRow',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('values', models.JSONField(encoder=django.core.serializers.json.DjangoJSONEncoder)),
                ('batch', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='deleted_rows', to='equipment.importbatch')),
            ],
        ),
        migrations.CreateModel(
            name='KeywordRule',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('words', models.CharField(help_text='Separate them with commas. The start of a word is enough.', max_length=500, verbose_name='If the description has one of these words')),
                ('component', models.CharField(blank=True, max_length=200, verbose_name='the component is')),
                ('cause', models.CharField(blank=True, max_length=200, verbose_name='the cause is')),
                ('plant', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='keyword_rules', to='equipment.plant')),
            ],
            options={
                'verbose_name': 'keyword rule',
                'verbose_name_plural': 'keyword rules',
                'ordering': ['pk'],
            },
        ),
        migrations.CreateModel(
            name='Alias',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('field', models.CharField(max_length=10)),
                ('spelling', models.TextField()),
                ('label', models.TextField()),
                ('plant', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='aliases', to='equipment.plant')),
            ],
        ),
        migrations.CreateModel(
            name='RowChange',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('table', models.CharField(max_length=20)),
                ('row_id', models.BigIntegerField()),
                ('before', models.JSONField(encoder=django.core.serializers.json.DjangoJSONEncoder, null=True)),
                ('after', models.JSONField(encoder=django.core.serializers.json.DjangoJSONEncoder)),
                ('batch', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='changes', to='equipment.importbatch')),
            ],
        ),
        migrations.CreateModel(
            name='Shutdown',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('first_day', models.DateField(verbose_name='first day')),
                ('last_day', models.DateField(verbose_name='last day')),
                ('reason', models.CharField(blank=True, max_length=200, verbose_name='reason')),
                ('plant', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='shutdowns', to='equipment.plant')),
            ],
            options={
                'verbose_name': 'shutdown',
                'verbose_name_plural': 'shutdowns',
                'ordering': ['first_day'],
            },
        ),
        migrations.CreateModel(
            name='MeterReading',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('taken', equipment.models.fields.PlantTimeField(verbose_name='date')),
                ('value', models.FloatField(validators=[equipment.models.fields.plausible, equipment.models.fields.not_negative], verbose_name='meter reading (h)')),
                ('batch', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='readings', to='equipment.importbatch')),
                ('equipment', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='readings', to='equipment.equipment')),
            ],
            options={
                'verbose_name': 'meter reading',
                'verbose_name_plural': 'meter readings',
                'constraints': [models.UniqueConstraint(fields=('equipment', 'taken'), name='one_reading_at_a_time')],
            },
        ),
        migrations.CreateModel(
            name='Intervention',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kind', models.CharField(choices=[('corrective', 'Corrective'), ('preventive', 'Preventive'), ('replacement', 'Planned replacement'), ('inspection', 'Inspection'), ('overhaul', 'Overhaul'), ('other', 'Other')], default='corrective', max_length=12, verbose_name='kind of work')),
                ('start', equipment.models.fields.PlantTimeField(blank=True, null=True, verbose_name='start')),
                ('start_timed', models.BooleanField(default=False, verbose_name='the start has a time of day')),
                ('end', equipment.models.fields.PlantTimeField(blank=True, null=True, verbose_name='end')),
                ('end_timed', models.BooleanField(default=False, verbose_name='the end has a time of day')),
                ('downtime', models.FloatField(blank=True, help_text='From the stop to the restart, waiting included.', null=True, validators=[equipment.models.fields.plausible, equipment.models.fields.not_negative], verbose_name='downtime (h)')),
                ('ttr', models.FloatField(blank=True, help_text='The active repair alone.', null=True, validators=[equipment.models.fields.plausible, equipment.models.fields.not_negative], verbose_name='repair time, TTR (h)')),
                ('labour_hours', models.FloatField(blank=True, null=True, validators=[equipment.models.fields.plausible, equipment.models.fields.not_negative], verbose_name='labour hours')),
                ('meter', models.FloatField(blank=True, null=True, validators=[equipment.models.fields.plausible, equipment.models.fields.not_negative], verbose_name='meter reading (h)')),
                ('tbf', models.FloatField(blank=True, null=True, validators=[equipment.models.fields.plausible, equipment.models.fields.not_negative], verbose_name='time before this failure, TBF (h)')),
                ('tbf_lower', models.FloatField(blank=True, help_text='If only found failed at an inspection.', null=True, validators=[equipment.models.fields.plausible, equipment.models.fields.not_negative], verbose_name='last seen working at (h)')),
                ('suspended', models.BooleanField(default=False, verbose_name='this life ended without a failure')),
                ('count', models.PositiveIntegerField(default=1, verbose_name='number of identical lives')),
                ('labour_cost', models.FloatField(blank=True, null=True, validators=[equipment.models.fields.plausible], verbose_name='labour cost')),
                ('parts_cost', models.FloatField(blank=True, null=True, validators=[equipment.models.fields.plausible], verbose_name='parts cost')),
                ('production_cost', models.FloatField(blank=True, null=True, validators=[equipment.models.fields.plausible], verbose_name='cost of lost production')),
                ('total_cost', models.FloatField(blank=True, help_text='If empty, the sum of the other costs.', null=True, validators=[equipment.models.fields.plausible], verbose_name='total cost')),
                ('component', models.TextField(blank=True, verbose_name='component')),
                ('mode', models.TextField(blank=True, verbose_name='failure mode')),
                ('cause', models.TextField(blank=True, verbose_name='cause')),
                ('description', models.TextField(blank=True, verbose_name='description')),
                ('work_order', models.TextField(blank=True, verbose_name='work order')),
                ('excluded_reason', models.TextField(blank=True, help_text='With a reason here, the row is kept but counts in no figure.', verbose_name='reason to leave it out of the analysis')),
                ('sheet', models.TextField(blank=True, editable=False, verbose_name='sheet')),
                ('row', models.PositiveIntegerField(blank=True, editable=False, null=True, verbose_name='row')),
                ('by_hand', models.JSONField(editable=False, encoder=django.core.serializers.json.DjangoJSONEncoder, null=True)),
                ('component_by_rule', models.BooleanField(default=False, editable=False)),
                ('cause_by_rule', models.BooleanField(default=False, editable=False)),
                ('batch', models.ForeignKey(blank=True, editable=False, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='interventions', to='equipment.importbatch')),
                ('equipment', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='interventions', to='equipment.equipment', verbose_name='equipment')),
                ('plant', models.ForeignKey(db_index=False, editable=False, on_delete=django.db.models.deletion.CASCADE, related_name='interventions', to='equipment.plant')),
            ],
            options={
                'verbose_name': 'intervention',
                'verbose_name_plural': 'interventions',
                'indexes': [models.Index(fields=['plant', 'start'], name='equipment_i_plant_i_ad83ee_idx')],
            },
        ),
        migrations.CreateModel(
            name='ImportProfile',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('signature', models.TextField()),
                ('content', models.CharField(choices=[('history', 'A history of interventions, or a list of TBF and TTR'), ('equipment', 'A list of equipment'), ('meters', 'Meter readings')], max_length=10)),
                ('options', models.TextField()),
                ('plant', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='import_profiles', to='equipment.plant')),
            ],
            options={
                'constraints': [models.UniqueConstraint(fields=('plant', 'signature'), name='one_profile_a_layout')],
            },
        ),
        migrations.AddConstraint(
            model_name='equipment',
            constraint=models.UniqueConstraint(fields=('plant', 'key'), name='one_code_a_plant'),
        ),
    ]
