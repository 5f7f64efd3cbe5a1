"""The chapters of the assessment's PDF. Each writes into a `Book`, from summary.json and the store."""
