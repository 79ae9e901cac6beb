"""The Help opens, and its worked examples say what the product computes."""

import numpy as np
from django.urls import reverse

from analysis.help import all_topics
from analysis.stats.availability import instantaneous_availability
from analysis.stats.bounds import confidence_region
from analysis.stats.fitting import FitOptions, fit
from analysis.stats.goodness import fit_tests, kolmogorov_table
from analysis.stats.kaplan_meier import kaplan_meier
from analysis.stats.laws import Exponential, Weibull
from analysis.stats.likeness import log_rank
from analysis.stats.lives import Lives
from analysis.stats.remaining_life import chance_of_failing, mean_remaining_life
from analysis.stats.repairable.mean_cumulative import mean_cumulative
from analysis.stats.repairable.power_law import fit_power_law
from analysis.stats.repairable.recurrences import Recurrences
from analysis.stats.repairable.trend import laplace, lewis_robinson
from analysis.stats.total_time import klefsjo_a2, scaled_ttt

PUMP = Lives.of([950, 410, 1500, 790, 1280, 200, 1850, 620, 1100, 1300])
FAN = Recurrences.of(np.cumsum([900, 700, 820, 450, 560, 300, 380, 150, 220, 120]), 4700)


def says(slug, *figures):
    example = " ".join(map(str, next(one for one in all_topics() if one.slug == slug).example))
    assert [figure for figure in figures if figure not in example] == []


def test_every_topic_is_listed_once_and_opens(signed_in):
    index = signed_in.get(reverse("help")).text
    for topic in all_topics():
        url = reverse("help_topic", args=[topic.slug])
        assert index.count(f'"{url}"') == 1
        assert signed_in.get(url).context["topic"] is topic
    assert signed_in.get(reverse("help_topic", args=["nothing"])).status_code == 404


def test_the_examples_on_fitting_hold():
    best = fit(PUMP)
    law, region = best.law, confidence_region(best)
    says("weibull", f"β = {law.beta:.2f}", f"{law.eta:,.0f} h", f"{law.reliability(500):.0%}")
    says("weibull", f"{law.quantile(0.1):.0f} h", f"{law.mean:.0f} h")
    on_y, on_x = (fit(PUMP, FitOptions(method=method)).law.beta for method in ("rry", "rrx"))
    says("rank-regression", f"{on_y:.2f} on Y", f"{on_x:.2f} on X")
    says("bounds", "{:.2f} and {:.2f}".format(*region.bounds(lambda law: law.beta)))
    says("bounds", "{:.0f} to {:.0f}".format(*region.bounds(lambda law: law.quantile(0.1))))
    says("bounds", f"β is {fit(PUMP, FitOptions(corrected=True)).law.beta:.2f}")
    for name in ("weibull", "normal", "exponential"):
        says("laws", f"{fit(PUMP, FitOptions(name)).aicc:.1f}")
    for one in (best, fit(PUMP, FitOptions("exponential"))):
        test, critical = fit_tests(one).kolmogorov_smirnov, kolmogorov_table(one).critical
        says("fit-tests", f"{test.statistic:.3f}", f"about {test.p_value:.1f}", f"{critical:.3f}")
    bearings = Lives.of([1200, 2000, 2000], [True, False, False])
    says("few-failures", f"{fit(bearings, FitOptions(beta=2)).law.eta:,.0f} h")


def test_the_examples_on_repairs_hold():
    lognormal = fit(Lives.of([1, 2, 2, 3, 4, 5, 7, 16]), FitOptions("lognormal")).law
    for law in (Exponential(1 / 5), lognormal):
        says("repair-times", f"{law.failure_probability(8):.0%}", f"{law.quantile(0.9):.3g} h")
    says("availability", f"D(5 h) is {instantaneous_availability(5, 1000, 5):.1%}")


def test_the_examples_with_no_law_hold():
    test = klefsjo_a2(PUMP)
    says("ttt", f"{test.statistic:.2f}", f"±{test.critical:.1f}")
    says("ttt", f"{scaled_ttt(PUMP).share_of_time[1]:.0%} of the time")
    curve = kaplan_meier(Lives.of([100, 150, 200, 300, 300], [1, 0, 1, 0, 0]))
    says("kaplan-meier", *(f"= {value:.0%}" for value in curve.reliability.value))
    pair = log_rank(Lives.of([*PUMP.time, *PUMP.time / 3], group=np.arange(20) // 10))
    says("scope", *(f"{due:.1f}" for due in pair.expected), "p under 0.01")
    assert pair.p_value < 0.01


def test_the_examples_on_trend_and_risk_hold():
    u, model, law = laplace(FAN), fit_power_law(FAN), Weibull(2, 1000)
    says("trend", f"{FAN.age.mean():,.0f} h", f"U = {u.statistic[0]:.2f}", f"{u.p_value[0]:.3f}")
    says("trend", f"gives {lewis_robinson(FAN).statistic[0]:.2f}")
    says(
        "power-law", *(f"{one[0]:.2f}" for one in (model.beta, model.beta_lower, model.beta_upper))
    )
    says("power-law", f"{1 / model.intensity(4700).value[0]:.0f} h")
    mean = mean_cumulative(Recurrences.of([100, 500], [600, 600, 200])).mean.value
    says("mean-cumulative", f"{mean[-1]:.2f}")
    says("risk", *(f"{share:.1%}" for share in law.reliability([800, 1040])))
    says("risk", *(f" {share:.0%}" for share in chance_of_failing(law, [800, 0], 240)))
    says("risk", f"{mean_remaining_life(law, 800):.0f} h")
