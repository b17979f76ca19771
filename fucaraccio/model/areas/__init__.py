"""What happens between places: migration, labour and larger areas."""
