import analysis.models.report
import django.core.validators
import django.db.models.deletion
import django.utils.timezone
import simple_history.models
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('equipment', '0001_initial'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='DoneJob',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('equipment', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='+', to='equipment.equipment')),
                ('intervention', models.OneToOneField(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='equipment.intervention')),
            ],
        ),
        migrations.CreateModel(
            name='GroupingRun',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('line', models.TextField(blank=True, verbose_name='line')),
                ('setup_cost', models.FloatField(verbose_name='set-up cost of one stop')),
                ('setup_included', models.BooleanField(default=True)),
                ('budget', models.FloatField(blank=True, null=True, verbose_name='yearly budget for planned work')),
                ('crew_hours', models.FloatField(blank=True, null=True, verbose_name='crew hours at one stop')),
                ('reliability', models.FloatField(blank=True, null=True, verbose_name='least reliability')),
                ('seed', models.PositiveIntegerField(default=1, verbose_name='seed')),
                ('jobs', models.JSONField(default=list)),
                ('started_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('job_id', models.CharField(blank=True, max_length=64)),
                ('result', models.JSONField(blank=True, null=True)),
                ('base_days', models.FloatField(blank=True, null=True)),
                ('first_stop', models.DateField(blank=True, null=True)),
                ('plant', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='groupings', to='equipment.plant')),
            ],
            options={
                'verbose_name': 'grouping',
                'verbose_name_plural': 'groupings',
            },
        ),
        migrations.CreateModel(
            name='Decision',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kind', models.CharField(choices=[('accepted', 'Advice accepted'), ('rounded', 'Rounded'), ('overridden', 'Overridden'), ('no_job', 'No systematic maintenance'), ('grouped', 'From a grouping')], max_length=12, verbose_name='decision')),
                ('period', models.FloatField(blank=True, null=True, verbose_name='interval (h)')),
                ('reason', models.TextField(blank=True, verbose_name='reason')),
                ('policy', models.CharField(blank=True, max_length=30, verbose_name='policy')),
                ('advised', models.FloatField(blank=True, null=True, verbose_name='advised interval (h)')),
                ('decided_at', models.DateTimeField(default=django.utils.timezone.now, verbose_name='decided on')),
                ('multiple', models.PositiveSmallIntegerField(default=0, verbose_name='multiple of the base period')),
                ('offset', models.PositiveSmallIntegerField(default=0, verbose_name='stops before its first')),
                ('decided_by', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='decided by')),
                ('equipment', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, related_name='decision', to='equipment.equipment', verbose_name='equipment')),
                ('grouping', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.RESTRICT, related_name='decisions', to='analysis.groupingrun', verbose_name='grouping')),
            ],
            options={
                'verbose_name': 'decision',
                'verbose_name_plural': 'decisions',
            },
        ),
        migrations.CreateModel(
            name='HistoricalDecision',
            fields=[
                ('id', models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name='ID')),
                ('kind', models.CharField(choices=[('accepted', 'Advice accepted'), ('rounded', 'Rounded'), ('overridden', 'Overridden'), ('no_job', 'No systematic maintenance'), ('grouped', 'From a grouping')], max_length=12, verbose_name='decision')),
                ('period', models.FloatField(blank=True, null=True, verbose_name='interval (h)')),
                ('reason', models.TextField(blank=True, verbose_name='reason')),
                ('policy', models.CharField(blank=True, max_length=30, verbose_name='policy')),
                ('advised', models.FloatField(blank=True, null=True, verbose_name='advised interval (h)')),
                ('decided_at', models.DateTimeField(default=django.utils.timezone.now, verbose_name='decided on')),
                ('multiple', models.PositiveSmallIntegerField(default=0, verbose_name='multiple of the base period')),
                ('offset', models.PositiveSmallIntegerField(default=0, verbose_name='stops before its first')),
                ('history_author', models.TextField()),
                ('history_label', models.TextField()),
                ('history_replaced', models.JSONField(default=dict)),
                ('history_change_reason', models.TextField(null=True)),
                ('history_id', models.AutoField(primary_key=True, serialize=False)),
                ('history_date', models.DateTimeField(db_index=True)),
                ('history_type', models.CharField(choices=[('+', 'Created'), ('~', 'Changed'), ('-', 'Deleted')], max_length=1)),
                ('decided_by', models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='decided by')),
                ('equipment', models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='equipment.equipment', verbose_name='equipment')),
                ('grouping', models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='analysis.groupingrun', verbose_name='grouping')),
                ('history_plant', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='+', to='equipment.plant')),
                ('history_user', models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'verbose_name': 'historical decision',
                'verbose_name_plural': 'historical decisions',
                'ordering': ('-history_date', '-history_id'),
                'get_latest_by': ('history_date', 'history_id'),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name='HistoricalLifeChoice',
            fields=[
                ('id', models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name='ID')),
                ('law', models.CharField(default='weibull', max_length=20, verbose_name='Life law')),
                ('method', models.CharField(default='mle', max_length=20, verbose_name='Method')),
                ('ranks', models.CharField(default='median', max_length=20, verbose_name='Ranks')),
                ('beta', models.FloatField(blank=True, null=True, verbose_name='Fixed β')),
                ('level', models.FloatField(default=0.9, verbose_name='Confidence level')),
                ('corrected', models.BooleanField(default=False, verbose_name='Small-sample correction of β')),
                ('repair_law', models.CharField(blank=True, max_length=20, verbose_name='Law of repair times')),
                ('history_author', models.TextField()),
                ('history_label', models.TextField()),
                ('history_replaced', models.JSONField(default=dict)),
                ('history_change_reason', models.TextField(null=True)),
                ('history_id', models.AutoField(primary_key=True, serialize=False)),
                ('history_date', models.DateTimeField(db_index=True)),
                ('history_type', models.CharField(choices=[('+', 'Created'), ('~', 'Changed'), ('-', 'Deleted')], max_length=1)),
                ('equipment', models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='equipment.equipment')),
                ('history_plant', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='+', to='equipment.plant')),
                ('history_user', models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'verbose_name': 'historical choice of life law',
                'verbose_name_plural': 'historical choices of life law',
                'ordering': ('-history_date', '-history_id'),
                'get_latest_by': ('history_date', 'history_id'),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name='HistoricalPolicyChoice',
            fields=[
                ('id', models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name='ID')),
                ('family', models.TextField(blank=True, verbose_name='family')),
                ('policy', models.CharField(blank=True, max_length=30, verbose_name='policy')),
                ('terms', models.JSONField(blank=True, default=dict, verbose_name='costs and settings')),
                ('history_author', models.TextField()),
                ('history_label', models.TextField()),
                ('history_replaced', models.JSONField(default=dict)),
                ('history_change_reason', models.TextField(null=True)),
                ('history_id', models.AutoField(primary_key=True, serialize=False)),
                ('history_date', models.DateTimeField(db_index=True)),
                ('history_type', models.CharField(choices=[('+', 'Created'), ('~', 'Changed'), ('-', 'Deleted')], max_length=1)),
                ('equipment', models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='equipment.equipment')),
                ('history_plant', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='+', to='equipment.plant')),
                ('history_user', models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'verbose_name': 'historical choice of policy',
                'verbose_name_plural': 'historical choices of policy',
                'ordering': ('-history_date', '-history_id'),
                'get_latest_by': ('history_date', 'history_id'),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name='Letterhead',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('company', models.CharField(blank=True, max_length=200, verbose_name="company's name")),
                ('logo', models.BinaryField(default=b'')),
                ('plant', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, related_name='letterhead', to='equipment.plant')),
            ],
            options={
                'verbose_name': 'letterhead',
                'verbose_name_plural': 'letterheads',
            },
        ),
        migrations.CreateModel(
            name='LifeChoice',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('law', models.CharField(default='weibull', max_length=20, verbose_name='Life law')),
                ('method', models.CharField(default='mle', max_length=20, verbose_name='Method')),
                ('ranks', models.CharField(default='median', max_length=20, verbose_name='Ranks')),
                ('beta', models.FloatField(blank=True, null=True, verbose_name='Fixed β')),
                ('level', models.FloatField(default=0.9, verbose_name='Confidence level')),
                ('corrected', models.BooleanField(default=False, verbose_name='Small-sample correction of β')),
                ('repair_law', models.CharField(blank=True, max_length=20, verbose_name='Law of repair times')),
                ('equipment', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, related_name='life_choice', to='equipment.equipment')),
            ],
            options={
                'verbose_name': 'choice of life law',
                'verbose_name_plural': 'choices of life law',
            },
        ),
        migrations.CreateModel(
            name='Report',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('title', models.CharField(blank=True, help_text='Leave it empty for a standard one.', max_length=200, verbose_name='title')),
                ('language', models.CharField(choices=[('en', 'English'), ('fr', 'Français')], max_length=10, verbose_name='language')),
                ('since', models.DateField(blank=True, null=True, verbose_name='From')),
                ('until', models.DateField(blank=True, null=True, verbose_name='To')),
                ('codes', models.JSONField(blank=True, default=list)),
                ('family', models.CharField(blank=True, max_length=200, verbose_name='family')),
                ('sections', models.JSONField(blank=True, default=list)),
                ('detailed', models.PositiveSmallIntegerField(default=3, help_text='The worst ones get their own charts. Tables list the others.', validators=[django.core.validators.MaxValueValidator(20)], verbose_name='machines shown in detail')),
                ('comment', models.TextField(blank=True, help_text='They are printed in the report, after the analyses.', max_length=20000, verbose_name='your comments')),
                ('plant', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='reports', to='equipment.plant')),
            ],
            options={
                'verbose_name': 'report',
                'verbose_name_plural': 'reports',
            },
        ),
        migrations.CreateModel(
            name='Version',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('number', models.PositiveIntegerField()),
                ('title', models.TextField()),
                ('subtitle', models.TextField()),
                ('author', models.TextField()),
                ('made', models.DateTimeField(default=django.utils.timezone.now)),
                ('snapshot', models.TextField()),
                ('report', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='versions', to='analysis.report')),
            ],
            options={
                'verbose_name': 'report version',
                'verbose_name_plural': 'report versions',
                'ordering': ['-number'],
            },
        ),
        migrations.CreateModel(
            name='ShareLink',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('token', models.CharField(default=analysis.models.report.new_token, editable=False, max_length=64, unique=True)),
                ('recipient', models.CharField(blank=True, max_length=200, verbose_name='for whom')),
                ('author', models.TextField()),
                ('made', models.DateTimeField(default=django.utils.timezone.now)),
                ('expires', models.DateTimeField(blank=True, null=True)),
                ('revoked', models.DateTimeField(blank=True, null=True)),
                ('version', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='links', to='analysis.version')),
            ],
            options={
                'verbose_name': 'share link',
                'verbose_name_plural': 'share links',
                'ordering': ['-made'],
            },
        ),
        migrations.CreateModel(
            name='Remark',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('author', models.TextField()),
                ('made', models.DateTimeField(default=django.utils.timezone.now)),
                ('text', models.TextField(max_length=5000, verbose_name='Add a comment')),
                ('user', models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('version', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='remarks', to='analysis.version')),
            ],
            options={
                'verbose_name': 'comment on a report',
                'verbose_name_plural': 'comments on reports',
                'ordering': ['made'],
            },
        ),
        migrations.CreateModel(
            name='PolicyChoice',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('family', models.TextField(blank=True, verbose_name='family')),
                ('policy', models.CharField(blank=True, max_length=30, verbose_name='policy')),
                ('terms', models.JSONField(blank=True, default=dict, verbose_name='costs and settings')),
                ('equipment', models.OneToOneField(blank=True, null=True, on_delete=django.db.models.deletion.CASCADE, related_name='policy_choice', to='equipment.equipment')),
                ('plant', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='policy_choices', to='equipment.plant')),
            ],
            options={
                'verbose_name': 'choice of policy',
                'verbose_name_plural': 'choices of policy',
                'constraints': [models.UniqueConstraint(condition=models.Q(('equipment', None)), fields=('plant', 'family'), name='one_choice_a_family')],
            },
        ),
        migrations.AddConstraint(
            model_name='version',
            constraint=models.UniqueConstraint(fields=('report', 'number'), name='one_version_a_number'),
        ),
    ]
