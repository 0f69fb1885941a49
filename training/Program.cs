using MapLabel.Training;

return Commands.Run(args, Console.Error);
