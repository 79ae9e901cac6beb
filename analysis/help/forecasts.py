"""Forecasts, and the models behind them."""

from django.utils.translation import gettext_lazy as _

from analysis.help import Section, Topic

TOPICS = [
    Topic(
        "forecasts",
        Section.TREND,
        _("Forecasts"),
        _("How many failures, hours or money should we budget for?"),
        text=[
            _(
                "The history is added up by month or quarter. A period with no row counts as "
                "zero. An unfinished last period is left out: if your record is complete to a "
                "later day, enter that day under “To”. Months before the log was really kept, or "
                "after it stopped, are left out too."
            ),
            _(
                "Each model is then back-tested: it forecasts the past from up to six dates, "
                "knowing only what came before each one. Failures are forecast from the machines' "
                "present rates, unless a model cuts their error by a fifth. For downtime, cost "
                "and uploaded series, a model must beat the plain mean by 5 in 100."
            ),
            _(
                "No forecast exceeds twice the worst period on record. One bill that dwarfs all "
                "the others is not expected again, and a cost that rests on a few unequal bills "
                "is not forecast at all. The page says so each time."
            ),
            _(
                "Budget on the total and its interval, not on the sum of the periods' bounds. "
                "The interval supposes that the plant is run and maintained as before, at the "
                "same prices. It cannot foresee a breakdown larger than any on record."
            ),
            _(
                "The formula below is for a level that stays put. The page widens that interval "
                "for a level that may drift: a little after four steady years, by about half "
                "after 18 months, and much more if a drift shows."
            ),
        ],
        formula=_("By the mean: total = h × mean ± t × s × √(h + h²/n), for h periods after n"),
        example=[
            _(
                "Over 36 months a workshop had 10 failures a month, with a standard deviation s "
                "of 3. Next year's total is 120 ± 1.69 × 3 × √(12 + 4), so about 100 to 140, "
                "nine times out of ten. Adding the twelve months' own bounds would give 58 to 182."
            ),
        ],
    ),
    Topic(
        "forecast-models",
        Section.TREND,
        _("Holt-Winters, SARIMA and the machines' rates"),
        _("What does each forecasting model suppose?"),
        text=[
            _(
                "Holt-Winters follows a level, a slope and a season, and corrects them after each "
                "period by the shares α, β and γ. The season is added to the level, or multiplies "
                "it; the multiplicative form cannot take a zero. It needs two years of months, "
                "or three of quarters."
            ),
            _(
                "SARIMA, the method of Box and Jenkins, takes d differences between successive "
                "periods and D between years, then explains what is left by p past values and q "
                "past errors, and by P and Q of them a season s apart. Choose it under “Model” to "
                "type these orders."
            ),
            _(
                "The machines' failure rates are those of the Risk page: recent failures weigh "
                "more, and a machine with few is drawn toward the others. They stay level, and "
                "know no season. The naive forecast repeats the last value."
            ),
            _(
                "The ACF is the correlation between periods a given lag apart, and the PACF the "
                "same without the effect of the periods in between. An ACF that stops after lag q "
                "suggests that q, and a PACF that stops after lag p suggests that p. The residuals "
                "should show none: a Ljung-Box p under 0.05 says that they do."
            ),
        ],
        formula=_("Holt-Winters: level = α × (value − season) + (1 − α) × (last level + slope)"),
        example=[
            _(
                "For the boiler house among the examples, choose SARIMA and type 0,1,1 and "
                "1,1,0,4. The next quarters are 10.6, 16.4, 10.2 and 14.6 failures, as published. "
                "Yet in the back-test that model does worse than the mean, 16 a quarter."
            ),
        ],
    ),
]
