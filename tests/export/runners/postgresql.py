from export import databases


def run(jobs, folder):
    with databases.postgresql() as connection:
        return databases.run_jobs(connection, jobs)
