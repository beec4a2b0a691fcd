//! The canonical homing test, which holds every homing test.
