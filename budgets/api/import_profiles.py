from rest_framework import serializers

from budgets.api.table_body import RuleSerializer
from budgets.imports.roles import ROLES
from budgets.imports.rules import MAX_RULES, Rule, check_rules
from budgets.models import ImportProfile
from labmu.api.fields import Choice
from labmu.api.lists import RecordFilter
from labmu.api.serializers import STAMPS, RecordSerializer
from labmu.api.views import RecordViewSet


class ImportProfileSerializer(RecordSerializer):
    mapping = serializers.DictField(
        child=Choice(list(ROLES), allow_blank=True),
        required=False,
        help_text="From each column’s name to its role, or to “” if it is left out.",
    )
    rules = serializers.ListField(child=RuleSerializer(), required=False, max_length=MAX_RULES)
    layouts = serializers.ListField(child=serializers.CharField(), read_only=True)
    analytes = serializers.ListField(child=serializers.CharField(), read_only=True)
    options = serializers.DictField(read_only=True, help_text="Other keys of the import that saved it.")

    class Meta:
        model = ImportProfile
        fields = ("id", "name", "used_for", "mapping", "rules", "layouts", "analytes", "options", *STAMPS)


class ImportProfileFilter(RecordFilter):
    class Meta:
        model = ImportProfile
        fields = ("name",)


class ImportProfiles(RecordViewSet):
    """How an instrument's export is read. An import saves one with `save_profile`."""

    queryset = ImportProfile.objects.all()
    serializer_class = ImportProfileSerializer
    filterset_class = ImportProfileFilter
    search_fields = ("name",)
    ordering_fields = ("name", *STAMPS)

    def store(self, record: ImportProfile, **parts: object) -> None:
        rules = [Rule.of(rule) for rule in record.rules]
        check_rules(rules)
        record.rules = [rule.as_json() for rule in rules]
        super().store(record)
