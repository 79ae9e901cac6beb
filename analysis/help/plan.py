"""Help on the plant's plan: savings, shared stops, due dates and spares."""

from django.utils.translation import gettext_lazy as _

from analysis.help import Section, Topic

TOPICS = [
    Topic(
        "tasks",
        Section.ACTION,
        _("The plan of tasks"),
        _("Which jobs do we do, how often, and what is late?"),
        text=[
            _(
                "Planned jobs that come back at a steady interval in your history are today's "
                "routines. They are told apart by their text, or by their rhythm where they have "
                "none. Edit one to name it or to change its interval, or remove it. Add the "
                "maker's and the statutory tasks yourself: no advice takes those out."
            ),
            _(
                "Each import ticks off the tasks whose orders it holds. You can also mark a job "
                "done: when its order is imported, the two count as one. The next job is due one "
                "interval after the last."
            ),
            _(
                "A task that imports tick off is late only if the history went on without it. "
                "If the history is old, the dates suppose that each job has gone on since. A "
                "task that you follow by hand is late as soon as its date has passed."
            ),
        ],
        example=[
            _(
                "A pump was greased on 1, 8, 15 and 29 March. Its routine is weekly, one job was "
                "skipped, and the next is due on 5 April. If the last import ends on 31 March, "
                "nobody can say that it is late."
            )
        ],
    ),
    Topic(
        "plan",
        Section.ACTION,
        _("Advice and savings"),
        _("What should we do on each machine, and what does the whole plant save?"),
        text=[
            _(
                "The plan takes each machine's advice and ranks the machines by what it saves in "
                "a year against running to failure. A machine that is already renewed on a "
                "schedule has part of that saving today, so the saving against today is given too."
            ),
            _(
                "You can accept the advice, round it, set another interval, or decide on no "
                "fixed replacement. The plan keeps who decided, when and why. A decision "
                "never changes by itself: if new failures move the advice by more than a tenth, "
                "the plan tells you."
            ),
            _(
                "Accepting all leaves out each machine whose advice is in doubt or withheld, that "
                "is getting worse, or whose present job would be dropped. Decide on those one by "
                "one."
            ),
        ],
        example=[
            _(
                "A pump costs 16,000 a year when it runs to failure, and 12,000 when it is "
                "replaced every 44 days: it saves 4,000. The cost is nearly flat around the best "
                "interval, so rounding to 6 weeks loses almost nothing."
            )
        ],
    ),
    Topic(
        "grouping",
        Section.ACTION,
        _("Shared stops"),
        _("Which jobs of a line should be done at the same stop?"),
        text=[
            _(
                "Each stop of a line has a set-up cost S, whatever is done during it. The line "
                "gets a base period T, and each job a multiple k of it. A job may also keep its "
                "own interval, if sharing does not pay for it. A stop on which no job falls is "
                "not paid for: Δ is the share of the stops that take place."
            ),
            _(
                "A genetic algorithm breeds many plans and keeps the cheapest that respect your "
                "limits. Under a limit on crew hours it also spreads the jobs over different "
                "stops. It finds a very good plan, but cannot prove that none is better: try "
                "another seed to check."
            ),
        ],
        example=[
            _(
                "Two jobs come every 30 and every 60 days, and a stop costs 500 to set up. Done "
                "apart, they take 18 stops in 360 days. With T = 30 days and multiples of 1 and "
                "2 they take 12, which saves 3,000 of set-ups."
            )
        ],
        formula="C = S·Δ/T + Σ Cᵢ(kᵢ·T)",
    ),
    Topic(
        "due-dates",
        Section.ACTION,
        _("Due dates"),
        _("When is the next job due?"),
        text=[
            _(
                "The next date counts from the last renewal in the history, on the machine's own "
                "clock: the working calendar, its meter, or calendar time. Under replacement by "
                "age, a repair after a failure restarts the count too. A date that falls on a "
                "day of rest moves to the next working day."
            ),
            _(
                "Shared stops keep their dates, or the jobs would drift apart: a job that is "
                "done counts for the nearest of its stops. Marking a job done in this "
                "calendar adds an intervention to the history."
            ),
        ],
        example=[
            _(
                "A plant works 8 hours a day, 5 days a week. A job every 400 hours comes 10 "
                "weeks after the last one, or 12 if a shutdown of 2 weeks falls in between."
            )
        ],
    ),
    Topic(
        "spares",
        Section.ACTION,
        _("Spares"),
        _("How many of this part should we keep in stock?"),
        text=[
            _(
                "The stock has to cover the failures that come while an order is on its way. "
                "Their expected number m is the failure rate of the component, over all the "
                "machines that hold it, times the lead time. The service level is the chance "
                "that the stock is enough."
            ),
            _(
                "The count follows Poisson's law, widened for the uncertainty of the fit and for "
                "failures that come in bursts. For parts that wear out, that errs on the safe "
                "side. Parts for planned jobs are not in the stock, since their dates are known."
            ),
        ],
        example=[
            _(
                "Four pumps each use a seal every 120 days, and the lead time is 60 days, so m = "
                "2. A stock of 4 is enough 94.7 times in 100, and a stock of 5, 98.3 times."
            )
        ],
        formula="P(N ≤ s) = Σ[n ≤ s] e^(−m)·mⁿ/n!",
    ),
]
