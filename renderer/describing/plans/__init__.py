"""A plan is a rule worked out for one sequence of subfield codes. Each module here holds one part of it.

Records repeat the same few sequences, so whatever does not depend on a field's text is worked out once, in a
constructor. `plan.Plan` puts the parts together.
"""
