"""The simulator's compiled code.

Every decision interval, `cells` sorts the bodies, each person senses and decides (`decide`: first `routing`, then
`steering`), and then moves (`motion`, `contacts`). Every second, `routing.planning` and `observing` take stock.

In the threaded phases a person writes only their own state, reads others only from a snapshot, and draws random
numbers from a counter, so that a run does not depend on the number of threads.
"""
