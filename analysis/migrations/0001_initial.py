import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('equipment', '0001_initial'),
    ]

    operations = [
        migrations.CreateModel(
            name='LifeChoice',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('law', models.CharField(default='weibull', max_length=20)),
                ('method', models.CharField(default='mle', max_length=20)),
                ('ranks', models.CharField(default='median', max_length=20)),
                ('beta', models.FloatField(blank=True, null=True)),
                ('level', models.FloatField(default=0.9)),
                ('corrected', models.BooleanField(default=False)),
                ('repair_law', models.CharField(blank=True, max_length=20)),
                ('equipment', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, related_name='life_choice', to='equipment.equipment')),
            ],
        ),
        migrations.CreateModel(
            name='PolicyChoice',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('family', models.TextField(blank=True)),
                ('policy', models.CharField(blank=True, max_length=30)),
                ('terms', models.JSONField(blank=True, default=dict)),
                ('equipment', models.OneToOneField(blank=True, null=True, on_delete=django.db.models.deletion.CASCADE, related_name='policy_choice', to='equipment.equipment')),
                ('plant', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='policy_choices', to='equipment.plant')),
            ],
            options={
                'constraints': [models.UniqueConstraint(condition=models.Q(('equipment', None)), fields=('plant', 'family'), name='one_choice_a_family')],
            },
        ),
    ]
