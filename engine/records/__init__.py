"""Reading a farm's own records: from a file, pasted text or typed cells to observations that can be fitted.

`sources` loads cells, `layout` finds the table among them, `roles` says what each column holds, and `growth` and
`demand` turn the rows into observations. `reader` runs these in turn.
"""
