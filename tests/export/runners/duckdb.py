from export import databases


def run(jobs, folder):
    with databases.duckdb() as connection:
        return databases.run_jobs(connection, jobs)
