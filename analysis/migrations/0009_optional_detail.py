import django.core.validators
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("analysis", "0008_condition_rounds"),
    ]

    operations = [
        migrations.AlterField(
            model_name="report",
            name="detailed",
            field=models.PositiveSmallIntegerField(
                blank=True,
                help_text="Leave it empty to chart only those that wear or are getting "
                "worse. A number charts that many of the worst.",
                null=True,
                validators=[django.core.validators.MaxValueValidator(20)],
                verbose_name="machines shown in detail",
            ),
        ),
    ]
