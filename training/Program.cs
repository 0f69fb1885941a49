using MapLabel.Training;

return TrainCommand.Run(args, Console.Error);
