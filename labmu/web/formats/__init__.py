"""Django's locale formats, as LabMU overrides them."""
