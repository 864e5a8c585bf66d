"""The methods of GOST 24143-80, and the calibration of its devices."""
