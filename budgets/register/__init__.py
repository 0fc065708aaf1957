"""What is in force, whether it still holds, and what an audit asks for."""
