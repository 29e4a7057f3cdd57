namespace RobustCrt.Logs;

/// <summary>The orders in which a date such as 01/02/03 can be read. If several fit equally well, the earliest here is named.</summary>
public enum DateOrder
{
    /// <summary>The month, the day and then the year.</summary>
    Month,

    /// <summary>The day, the month and then the year.</summary>
    Day,

    /// <summary>The year, the month and then the day.</summary>
    Year,
}

/// <summary>A row's time, in the log's own unit or in seconds. Only a date can differ between the orders, and it is NaN in an order that gives no date.</summary>
/// <param name="MonthFirst">The time if the month comes first.</param>
/// <param name="DayFirst">The time if the day comes first.</param>
/// <param name="YearFirst">The time if the year comes first.</param>
/// <param name="Cycle">The time after which its clock may start again, or infinity.</param>
public readonly record struct LogTime(double MonthFirst, double DayFirst, double YearFirst, double Cycle = double.PositiveInfinity)
{
    /// <summary>A time that is the same in every order.</summary>
    public static LogTime Of(double time, double cycle) => new(time, time, time, cycle);

    /// <summary>The time in one order.</summary>
    public double In(DateOrder order) =>
        order switch
        {
            DateOrder.Month => MonthFirst,
            DateOrder.Day => DayFirst,
            _ => YearFirst,
        };
}
