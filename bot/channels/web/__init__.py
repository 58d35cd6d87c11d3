"""The patient's web chat and the clinician's console."""
