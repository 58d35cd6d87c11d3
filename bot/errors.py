"""The error that is raised for a user's mistake."""


class RefusedError(Exception):
    """A mistake that the user can fix, with a message that names the cause.

    A message that a chat or the console shows is a catalogue entry with its values apart,
    `RefusedError(N_("No patient {code}."), code=code)`, so that `Words.refusal` can translate it.
    """

    def __init__(self, message: str, /, **values: object) -> None:
        """Fill in the English message, and keep it and its values apart for translation."""
        super().__init__(message.format(**values) if values else message)
        self.message = message
        self.values = values


class FieldError(RefusedError):
    """A refusal of what was typed in one field of a form, which the console shows beside it.

    `field` is the name under which the form sends that field.
    """

    def __init__(self, field: str, message: str, /, **values: object) -> None:
        """Refuse with this message, and name the form's field that is at fault."""
        super().__init__(message, **values)
        self.field = field
