"""The URLs of the API routes for jobs."""

from rest_framework.routers import SimpleRouter

from simulations.api.jobs import Jobs

router = SimpleRouter(use_regex_path=False)
router.register("jobs", Jobs, "api-job")

urlpatterns = router.urls
