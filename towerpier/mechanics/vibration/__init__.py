"""Random vibration: power spectra, covariances and first passage."""
