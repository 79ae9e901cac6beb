"""Settings. All that varies between installations comes from the environment."""

import datetime
from importlib.metadata import distribution
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from django.utils.functional import SimpleLazyObject

from fmdsite import environment
from fmdsite.datafolder import data_folder, kept_secret

PACKAGE = Path(__file__).resolve().parent
# A wheel carries templates/, static/ and the guide inside the package; a checkout, beside it.
ASSETS = PACKAGE if (PACKAGE / "templates").is_dir() else PACKAGE.parent
DATA_DIR = data_folder()

DEBUG = False
# Lazy, so that commands that store nothing write nothing. With PostgreSQL, `prepare_database`
# replaces it with the key that all the machines share.
SECRET_KEY = SimpleLazyObject(lambda: kept_secret(DATA_DIR / "secret-key"))

# The address that users type, when a proxy or a name of its own stands before the server.
PUBLIC_URL = environment.public_url()
NETWORK_URL = ""  # `serve` sets it when it listens on the local network
ALLOWED_HOSTS = ["127.0.0.1", "localhost", "[::1]"]
if PUBLIC_URL:
    ALLOWED_HOSTS.append(urlsplit(PUBLIC_URL).hostname or "")
    CSRF_TRUSTED_ORIGINS = [PUBLIC_URL]
BEHIND_HTTPS = PUBLIC_URL.startswith("https://")
if BEHIND_HTTPS:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_SSL_HOST = urlsplit(PUBLIC_URL).netloc
    SECURE_REDIRECT_EXEMPT = ["^healthz$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

# Above the largest file that an import takes, so that the import page gives the refusal, in words.
LARGEST_REQUEST = 1024**3
DATA_UPLOAD_MAX_MEMORY_SIZE = 100 * 1024**2  # a form or a pasted table, apart from its files
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000  # a form with a line for each machine

INSTALLED_APPS = [
    "fmdsite.apps.SiteConfig",
    "fmdsite.accounts",
    "equipment",
    "analysis",
    "fmdsite.apps.AdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "django_filters",
    "django_htmx",
    "django_tables2",
    "django_tasks_db",
    "import_export",
    "ninja",  # installed, its OpenAPI page needs no CDN
]

# What the apps need done with no request: when the server starts, and every few seconds.
STARTING_CHORES = ["equipment._proposals.jobs.read_unread_plants"]
WORKER_CHORES = ["analysis.reports._watching.look_at_folders"]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "fmdsite.middleware.content_security_policy",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "fmdsite.middleware.LoginRequired",
    "fmdsite.middleware._CleanText",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "simple_history.middleware.HistoryRequestMiddleware",
    "fmdsite.middleware.BusyDatabase",
    "axes.middleware.AxesMiddleware",
]

ROOT_URLCONF = "fmdsite.urls"
FORM_RENDERER = "fmdsite.forms.Renderer"
DJANGO_TABLES2_TEMPLATE = "parts/table.html"
DJANGO_TABLES2_TABLE_ATTRS = {"class": "table table-vcenter card-table table-hover"}
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "fmdsite.templatetags.display",
                "fmdsite.templatetags._layout",
            ],
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "fmdsite.navigation.navigation",
            ],
        },
    }
]

SQLITE: dict[str, Any] = {
    "ENGINE": "django.db.backends.sqlite3",
    "NAME": DATA_DIR / "fmd.sqlite3",
    # Readers never wait for a writer, and writers queue instead of failing.
    "OPTIONS": {
        "init_command": "PRAGMA journal_mode=WAL",
        "transaction_mode": "IMMEDIATE",
        "timeout": 3600,  # `serve` gives its pages less patience
    },
}
POSTGRESQL = environment.postgresql()
DATABASES: dict[str, Any] = {"default": POSTGRESQL or SQLITE}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
TASKS = {"default": {"BACKEND": "django_tasks_db.DatabaseBackend"}}
CACHES = {
    "default": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache"},
    # Shared by servers and workers. SQLite cannot hold it: it has one writer at a time.
    "progress": {
        "BACKEND": "django.core.cache.backends."
        + ("db.DatabaseCache" if POSTGRESQL else "filebased.FileBasedCache"),
        "LOCATION": "job_progress" if POSTGRESQL else str(DATA_DIR / "progress"),
        "TIMEOUT": 24 * 3600,
    },
    # See `fmdsite.caching`. The folder can be deleted at any time.
    "results": {
        "BACKEND": "fmdsite.caching._disk.QuickFileCache",
        "LOCATION": str(DATA_DIR / "results"),
        "TIMEOUT": None,
        "OPTIONS": {"MAX_ENTRIES": 500},
    },
}

LOGIN_URL = "login"
LOGIN_REDIRECT_URL = "home"
LOGOUT_REDIRECT_URL = "login"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]
# By name and address together, so that one person's typing does not lock a whole office out.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = datetime.timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_LOCKOUT_CALLABLE = "fmdsite.accounts.views.signin.locked_out"
AXES_SENSITIVE_PARAMETERS: list[str] = []  # the log says who failed to sign in, and from where
AXES_VERBOSE = False

LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("fr", "Français")]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LOCALE_PATHS = sorted(path for path in (PACKAGE / "locale").iterdir() if path.is_dir())
# Never activate another zone: `PlantTimeField` relies on it. Show stamps with the `stamp` filter.
TIME_ZONE = "UTC"
USE_TZ = True

PLOTLY = Path(str(distribution("plotly").locate_file("plotly/package_data")))
STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS / "static", ("plotly", PLOTLY)]
WHITENOISE_USE_FINDERS = True  # so there is no collectstatic step

LOG_FORMAT = "%(asctime)s %(levelname)s %(name)s: %(message)s"
LOG_LEVEL = environment.log_level()
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"dated": {"format": LOG_FORMAT}},
    "handlers": {
        "console": {
            "class": "logging.StreamHandler",
            "formatter": "dated",
            "level": LOG_LEVEL or "WARNING",
        }
    },
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "fmdsite": {"level": LOG_LEVEL or "INFO"},
        "analysis": {"level": LOG_LEVEL or "INFO"},
        "equipment": {"level": LOG_LEVEL or "INFO"},
        "django": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}
