"""Reading files, folders and pipes into inputs, whose bytes the jobs parse."""
