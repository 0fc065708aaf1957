"""Django's settings. Installations differ only by their environment: see docs/running/commands.md."""

import math
import os
from pathlib import Path
from typing import Any

import dj_database_url

from labmu import __version__, environment
from labmu.home import home_folder, secret_key

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries the templates and static files inside the package; a checkout has them beside it.
_ASSETS = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent

SECRET_KEY = secret_key()
DEBUG = False
PUBLIC_ORIGIN = environment.public_origin()
ALLOWED_HOSTS = environment.host_names(PUBLIC_ORIGIN)
CSRF_TRUSTED_ORIGINS = [PUBLIC_ORIGIN] if PUBLIC_ORIGIN else []

SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = PUBLIC_ORIGIN.startswith("https:")
SECURE_SSL_HOST = PUBLIC_ORIGIN.partition("://")[2] or None
SECURE_REDIRECT_EXEMPT = ["^healthz$"]
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if SECURE_SSL_REDIRECT else 0
# HSTS for subdomains, and its preloading, would bind the laboratory's other sites.
SILENCED_SYSTEM_CHECKS = ["security.W005", "security.W021"]

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "rest_framework",
    "django_filters",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "labmu.accounts",
    "labmu.audit",
    "budgets",
    "simulations",
]

MIDDLEWARE = [
    "labmu.request_log.logging_requests",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "labmu.web.middleware.content_security_policy",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "labmu.accounts.middleware.SignInRequired",
    "django.contrib.messages.middleware.MessageMiddleware",
    "labmu.web.limits.within_limits",
    "labmu.web.errors.WhenBusy",
    "labmu.web.edits.keeping_edits",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]

ROOT_URLCONF = "labmu.urls"
FORM_RENDERER = "labmu.web.forms.Renderer"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "labmu.web.context.installation",
            ],
            "builtins": ["labmu.web.tags"],
        },
    }
]

STATIC_URL = "/static/"
STATICFILES_DIRS = [_ASSETS / "static"]
WHITENOISE_USE_FINDERS = True  # so that there is no collectstatic step


# How long a save waits for another writer, before the server answers 503.
LOCK_WAIT_SECONDS = 10


def _database() -> dict[str, Any]:
    url = os.environ.get("DATABASE_URL")
    database: dict[str, Any] = (
        dict(dj_database_url.parse(url, conn_max_age=60, conn_health_checks=True))
        if url
        else {"ENGINE": "django.db.backends.sqlite3", "NAME": home_folder() / "labmu.sqlite3"}
    )
    if database["ENGINE"].endswith("sqlite3"):
        # A deferred transaction that later writes fails at once when another holds the lock.
        database["OPTIONS"] = {
            "transaction_mode": "IMMEDIATE",
            "timeout": LOCK_WAIT_SECONDS,
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
        }
    else:  # a host that has gone silent would hold each request for minutes
        database["OPTIONS"] = {"connect_timeout": 10} | database.get("OPTIONS", {})
    return database


DATABASES = {"default": _database()}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
REDIS_URL = os.environ.get("REDIS_URL", "")
JOB_MINUTES = environment.number("LABMU_JOB_MINUTES", 30, least=0.001)
REQUESTS_PER_MINUTE = math.ceil(environment.number("LABMU_REQUESTS_PER_MINUTE", 12_000))  # 0 for no limit
RECOVERY_SECONDS = environment.number("LABMU_RECOVERY_SECONDS", 20, least=1)
MAIL_SERVER = environment.mail_server()
MAIL_FROM = environment.mail_sender(bool(MAIL_SERVER))
MAIL_HOUR = environment.number("LABMU_MAIL_HOUR", 7) % 24

AUTH_USER_MODEL = "accounts.User"
AUTH_PASSWORD_VALIDATORS = [{"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"}]
LOGIN_URL = "sign-in"
LOGIN_REDIRECT_URL = "home"
LOGOUT_REDIRECT_URL = "sign-in"
# Browsers share cookies between all ports of 127.0.0.1, so Django's default names would clash.
SESSION_COOKIE_NAME = "labmu-session"
CSRF_COOKIE_NAME = "labmu-csrf"
CSRF_FAILURE_VIEW = "labmu.web.errors.expired_form"
DATA_UPLOAD_MAX_MEMORY_SIZE = 21 * 2**20
DATA_UPLOAD_MAX_NUMBER_FIELDS = 12_000  # a plan's table has five for each of up to 2,000 budgets

USE_I18N = False
USE_TZ = True
TIME_ZONE = environment.time_zone()
FORMAT_MODULE_PATH = "labmu.web.formats"

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "labmu.api.access.BearerToken",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["labmu.api.access.ByRole"],
    "DEFAULT_PARSER_CLASSES": ["labmu.api.media.JSONObject"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "labmu.api.media.OneAnswerForm",
    "DEFAULT_PAGINATION_CLASS": "labmu.api.lists.Pages",
    "DEFAULT_FILTER_BACKENDS": [
        "django_filters.rest_framework.DjangoFilterBackend",
        "rest_framework.filters.SearchFilter",
        "labmu.api.lists.Ordering",
    ],
    "DEFAULT_METADATA_CLASS": None,
    "DEFAULT_SCHEMA_CLASS": "labmu.api.schema.AutoSchema",
    "EXCEPTION_HANDLER": "labmu.api.errors.error_response",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "LabMU",
    "VERSION": __version__,
    "OAS_VERSION": "3.1.0",
    "SCHEMA_PATH_PREFIX": "/api/v1/",
    "COMPONENT_SPLIT_REQUEST": True,
    # Choices stay inline: the default hook names them by field, and fields such as `kind` recur.
    "POSTPROCESSING_HOOKS": ["labmu.api.schema.add_document_schemas", "labmu.api.reference.arrange"],
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "plain": {
            "format": "%(asctime)s %(levelname)s %(name)s[%(process)d]: %(message)s",
            "datefmt": "%Y-%m-%dT%H:%M:%S%z",
        }
    },
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": environment.log_level()},
    "loggers": {
        "django.request": {"level": "ERROR"},  # a refusal is an answer, not an event for the operator
        # These tell of every message, and a waiting job is offered many times.
        "celery.worker.strategy": {"level": "WARNING"},
        "celery.app.trace": {"level": "WARNING"},
    },
}
