"""Tables, migrations and the durable queues."""
