"""What the OFDM and OMSK links share."""
