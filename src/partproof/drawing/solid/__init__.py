"""What a solid is made of, read from its faces alone: holes, fillets, chamfers, repeats."""
