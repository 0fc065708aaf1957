"""The WSGI application, for a web server to load."""

import os

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "labmu.settings")
application = get_wsgi_application()
