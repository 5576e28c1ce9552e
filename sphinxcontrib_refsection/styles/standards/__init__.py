"""The styles that follow a published standard: ISO 690, APA and IEEE."""
