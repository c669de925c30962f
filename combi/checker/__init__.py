"""The checker. It knows sets, maps and claims in general; `plan` says which ones to take."""
