from pedlaw.cli import main

main()
