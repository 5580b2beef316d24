from partproof.cli import main

main()
