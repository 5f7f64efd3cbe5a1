"""The PDF: parts for any report (`book`, `tables`, `blocks`, `charts`, `plans`, `maps`), and the assessment's
`chapters`. Lengths on the page are in points."""
