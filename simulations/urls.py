"""The URLs that show a job's status and cancel a job."""

from django.urls import path

from simulations import views

urlpatterns = [
    path("jobs/<int:pk>/", views.status, name="job-status"),
    path("jobs/<int:pk>/wait/", views.wait, name="job-wait"),
    path("jobs/<int:pk>/cancel/", views.cancel, name="job-cancel"),
]
