"""What people see: functions from plain state to text and buttons."""
